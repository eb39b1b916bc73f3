using HydroStream.Configuration;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting;

/// <summary>The alert rules in force, which follow the configuration file as it is edited.</summary>
internal sealed class LiveSettings(Settings started, ILogger<LiveSettings> logger)
{
    private readonly Lock _lock = new();
    private Settings? _current;
    private string? _stamp;
    private string? _problem;

    /// <summary>The settings as at the start, with the newest good `alerts`, `smtp` and `public_url`.</summary>
    public Settings Current => Refresh().Settings;

    /// <summary>What is wrong with the file as it stands.</summary>
    public string? Problem => Refresh().Problem;

    private (Settings Settings, string? Problem) Refresh()
    {
        lock (_lock)
        {
            if (FilePath.Stamp(started.Place.File) is var stamp && stamp != (_stamp ?? started.FileStamp))
            {
                _stamp = stamp;
                try
                {
                    var edited = Settings.Load(started.Place.File);
                    edited.Alerts.ToList().ForEach(rule => rule.Validate(started.Basins));
                    (_current, _problem) = (
                        started with
                        {
                            Alerts = edited.Alerts,
                            Smtp = edited.Smtp,
                            PublicUrl = edited.PublicUrl,
                        },
                        null
                    );
                    logger.Progress(
                        "configuration",
                        $"{edited.Alerts.Count} alert rules are in force; changes to other settings need a restart"
                    );
                }
                catch (InputException error)
                {
                    _problem = $"{error.Message} The rules from before this edit stay in force.";
                    logger.Warning("configuration", _problem);
                }
            }
            return (_current ?? started, _problem);
        }
    }
}
