using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class ScheduledRetryTests(Servers servers)
{
    /// <summary>
    /// One machine and a shared schedule are tried side by side, since both spend their time waiting.
    /// </summary>
    [Fact]
    public Task TheService_TriesAgainLongBeforeTheUsualSixHours() =>
        Task.WhenAll(FailOnceAndRecover(sharedStore: null), FailOnceAndRecover(servers.Postgres.NewDatabase()));

    private static async Task FailOnceAndRecover(string? sharedStore)
    {
        var now = Service.At("2026-03-01T10:00Z");
        await using var server = new FakeProvider(new OpenMeteoServer(() => now.Start).Answer);
        server.Faults = _ => server.Requests.Count == 2 ? Fault.NotFound : Fault.None;
        using var feed = new Feed(
            $"{{ provider: open-meteo, base_url: '{server.Url}', role: forecast, ensemble: true }}"
        );
        if (sharedStore is not null)
        {
            File.AppendAllText(feed.Config, $"store: {sharedStore}\n");
        }

        using var stop = new CancellationTokenSource();
        var clock = new ManualTimeProvider(now.Start);
        var options = new ServeOptions("http://127.0.0.1:0");
        var service = ServeCommand.Serve(Settings.Load(feed.Config), clock, options, stop.Token);
        try
        {
            await App.Until(() => service.IsCompleted || server.Requests.Count >= 4);
        }
        finally
        {
            await stop.CancelAsync();
            await service;
        }
        Assert.Equal(2, server.Requests.Count(asked => asked.Path == "/v1/ensemble"));
    }
}
