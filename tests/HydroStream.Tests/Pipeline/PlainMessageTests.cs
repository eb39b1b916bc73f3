using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HydroStream.Tests.Pipeline;

public sealed class PlainMessageTests
{
    [Fact]
    public void AFullDisk_IsLoggedWithoutAStackTrace_AndNotByQuartz()
    {
        using var log = new RecordingLogger();
        using var services = new ServiceCollection()
            .AddLogging(ConsoleLogging.AddPlain)
            .AddLogging(logging => logging.ClearProviders().AddProvider(log))
            .BuildServiceProvider();
        var loggers = services.GetRequiredService<ILoggerFactory>();
        var fullDisk = new SqliteException("disk is full", errorCode: 13);

        loggers.CreateLogger("Quartz.Core").Failure("b", "a job", new InvalidOperationException("job", fullDisk));
        loggers.CreateLogger("HydroStream.Job").Failure("b", "recalibration", fullDisk);
        loggers.CreateLogger("Quartz.Core").Failure("b", "a job", new InvalidOperationException());

        Assert.Equal(["b: recalibration failed: disk is full", "b: a job failed, with a trace"], log.Lines);
    }

    [Fact]
    public async Task Forget_SuggestsOnlyAnIdThatIsNear()
    {
        using var tap = new Tap(Service.At("2024-03-01T00:00Z"), 20, _ => 1);
        await tap.RunAt(10);
        var settings = Settings.Load(tap.Config);
        using var store = Store.Open(settings.StoreLocation);
        var inventory = new Inventory(store, settings);
        string Refusal(string id) => Assert.Throws<InputException>(() => inventory.Find(id, basinId: null)).Message;

        Assert.Contains("Did you mean 'mill'?", Refusal("mil"));
        Assert.DoesNotContain("Did you mean", Refusal("turbine"));
        Assert.Contains("site/mill", Refusal("turbine"));
    }

    private sealed class RecordingLogger : ILoggerProvider, ILogger
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Add(formatter(state, exception) + (exception is null ? "" : ", with a trace"));

        public void Dispose() { }
    }
}
