using HydroStream.Configuration;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting;

/// <summary>The settings in force. The alert rules follow the configuration file as it is edited.</summary>
internal sealed class LiveSettings(Settings atStart, ILogger<LiveSettings> logger)
{
    private readonly Lock _lock = new();
    private Loaded _loaded = new(atStart.FileFingerprint, atStart, Problem: null);

    /// <summary>The settings as at the start, with the newest good `alerts`, `smtp` and `public_url`.</summary>
    public Settings Current => Refresh().Settings;

    /// <summary>What is wrong with the file as it stands.</summary>
    public string? Problem => Refresh().Problem;

    private Loaded Refresh()
    {
        lock (_lock)
        {
            var fingerprint = FilePath.Fingerprint(_loaded.Settings.Location.File);
            if (fingerprint != _loaded.Fingerprint)
            {
                _loaded = Reload(fingerprint, _loaded.Settings);
            }
            return _loaded;
        }
    }

    private Loaded Reload(string fingerprint, Settings before)
    {
        try
        {
            var edited = Settings.Load(before.Location.File);
            foreach (var rule in edited.Alerts)
            {
                rule.Validate(before.Basins);
            }
            logger.Progress(
                "configuration",
                $"{edited.Alerts.Count} alert rules are in force; changes to other settings need a restart"
            );
            var settings = before with { Alerts = edited.Alerts, Smtp = edited.Smtp, PublicUrl = edited.PublicUrl };
            return new Loaded(fingerprint, settings, Problem: null);
        }
        catch (InputException error)
        {
            var problem = $"{error.Message} The rules from before this edit stay in force.";
            logger.Warning("configuration", problem);
            return new Loaded(fingerprint, before, problem);
        }
    }

    private sealed record Loaded(string Fingerprint, Settings Settings, string? Problem);
}
