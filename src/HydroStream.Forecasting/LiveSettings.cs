using HydroStream.Configuration;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting;

/// <summary>
/// The settings in force. The service has them follow the configuration file; other commands keep those of their start.
/// </summary>
internal sealed class LiveSettings(Settings atStart, ILogger<LiveSettings> logger)
{
    private volatile Loaded _loaded = new(atStart, atStart.Files, Problem: null);
    private string _lastSeenFingerprint = atStart.Files.FingerprintWhenRead;

    /// <summary>The newest good settings, with the store and the bus of the start.</summary>
    public Settings Current => _loaded.Settings;

    /// <summary>Why the file as it stands is not wholly in force; null if it is.</summary>
    public string? Problem => _loaded.Problem;

    /// <summary>Whether this process takes up edits.</summary>
    public bool FollowsFile { get; init; }

    /// <summary>
    /// Takes up an edit that has not changed since the last look. The first half of a file can be valid by itself, so
    /// a file that is still being written must not count. Only one thread may call this.
    /// </summary>
    /// <param name="require">Refuses settings that this process cannot run under, by throwing.</param>
    public void LookForEdit(Action<Settings> require)
    {
        var fingerprint = _loaded.Files.FingerprintNow();
        var hasSettled = fingerprint == _lastSeenFingerprint;
        _lastSeenFingerprint = fingerprint;
        if (!hasSettled || fingerprint == _loaded.Files.FingerprintWhenRead)
        {
            return;
        }

        var loaded = Load(require);
        var changedWhileRead = _loaded.Files.FingerprintNow() != fingerprint;
        if (changedWhileRead)
        {
            return;
        }
        _loaded = loaded;
        if (loaded.Problem is null)
        {
            logger.Progress("configuration", "the edit is in force");
        }
        else
        {
            logger.Warning("configuration", loaded.Problem);
        }
    }

    private Loaded Load(Action<Settings> require)
    {
        var files = new ConfigurationFiles();
        try
        {
            var edited = Settings.Load(atStart.Location.File, files);
            require(edited);
            return new Loaded(edited with { Store = atStart.Store, Bus = atStart.Bus }, files, WhyRestart(edited));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // No edit may stop a running service, whatever the error that it causes.
            return new Loaded(Current, files, $"{error.Message} The settings from before this edit stay in force.");
        }
    }

    private string? WhyRestart(Settings edited)
    {
        List<string> keys = [];
        if (edited.StoreLocation.TrimEnd('/') != atStart.StoreLocation.TrimEnd('/'))
        {
            keys.Add("`store`");
        }
        if (edited.Bus != atStart.Bus)
        {
            keys.Add("`bus`");
        }
        return keys.Count == 0
            ? null
            : $"restart needed: {string.Join(" and ", keys)} cannot change while the service runs. "
                + "The rest of the edit is in force.";
    }

    private sealed record Loaded(Settings Settings, ConfigurationFiles Files, string? Problem);
}
