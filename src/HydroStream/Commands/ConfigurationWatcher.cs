using HydroStream.Api;
using HydroStream.Forecasting;
using Microsoft.Extensions.Hosting;

namespace HydroStream.Commands;

/// <summary>Has every role of the service look for edits to its configuration.</summary>
internal sealed class ConfigurationWatcher(LiveSettings liveSettings, AccessControl accessControl) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            // A timer could tick twice in quick succession after a pause, and a file would seem to have settled.
            await Task.Delay(PollInterval, stoppingToken);
            liveSettings.LookForEdit(accessControl.RequireProtection);
        }
    }
}
