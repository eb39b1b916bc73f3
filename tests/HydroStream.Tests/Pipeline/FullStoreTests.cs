using System.Collections.Concurrent;
using Dapper;
using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Alerts;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace HydroStream.Tests.Pipeline;

public sealed class FullStoreTests(Servers servers)
{
    private static readonly Hour Start = Service.At("2024-01-01T00:00Z");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("57P01", true, false)]
    [InlineData("40001", true, false)]
    [InlineData("55P03", true, false)]
    [InlineData("53300", true, false)]
    [InlineData("53100", true, true)]
    [InlineData("25006", true, true)]
    [InlineData("23505", false, false)]
    [InlineData("42601", false, false)]
    public void PostgresErrors_AreToldApart(string sqlState, bool isTransient, bool isUnwritable)
    {
        var error = new AggregateException(new PostgresException("", "ERROR", "ERROR", sqlState));

        Assert.Equal((isTransient, isUnwritable), (Store.IsTransient(error), Store.IsUnwritable(error)));
    }

    [Theory]
    [InlineData(5, true, false)]
    [InlineData(8, true, true)]
    [InlineData(13, true, true)]
    [InlineData(1, false, false)]
    [InlineData(19, false, false)]
    public void SqliteErrors_AreToldApart(int code, bool isTransient, bool isUnwritable)
    {
        var error = new SqliteException("", code);

        Assert.Equal((isTransient, isUnwritable), (Store.IsTransient(error), Store.IsUnwritable(error)));
    }

    [Fact]
    public async Task Run_FailsWithTheCauseAndTheCure_AndLosesNothing()
    {
        using var tap = new Tap(Start, 9000, hour => 1 + hour % 97 / 100.0);
        using var calm = new Tap(Start, 9000, hour => 1 + hour % 97 / 100.0);
        await calm.RunAt(100, 8000);
        await tap.RunAt(100);
        using var store = Store.Open(tap.Folder["data"]);
        Fill(store);

        var error = await Assert.ThrowsAsync<StoreUnwritableException>(() => tap.RunAt(8000));

        Assert.Contains("its disk is full", error.Message);
        Assert.Contains("Make room", error.Message);
        Assert.Null(store.Read("b", session => Health.Of(session, StageNames.Flow).Problem));
        MakeRoom(store);
        await tap.RunAt(8000);
        Assert.Equal(await Service.Everything(calm.Config), await Service.Everything(tap.Config));
    }

    [Fact]
    [Slow]
    public async Task Run_RecordsAStatementThatTheDatabaseRejects_InsteadOfWaiting()
    {
        using var tap = new Tap(Start, 400, _ => 1);
        await tap.RunAt(100);
        using var store = Store.Open(tap.Folder["data"]);
        using var connection = store.Database.Connect();
        connection.Execute("CREATE TRIGGER own BEFORE INSERT ON forecasts BEGIN SELECT RAISE(ABORT, 'own fault'); END");
        var clock = new ManualTimeProvider((Start + 101).Start);

        var failures = await RunCommand.Run(Settings.Load(tap.Config), clock, new RunMode(false, true), Cancellation);

        Assert.Contains("own fault", Assert.Single(failures).Message);
    }

    [Fact]
    [Slow]
    public async Task TheService_ShowsAFullDisk_AndCatchesUpWhenThereIsRoom()
    {
        using var tap = new Tap(Start, 9000, hour => 1 + hour % 97 / 100.0);
        await tap.RunAt(100);
        tap.Pour(30_000, hour => 1 + hour % 89 / 100.0);
        using var store = Store.Open(tap.Folder["data"]);
        Fill(store);
        var url = $"http://127.0.0.1:{App.FreePort()}";
        using var stop = new CancellationTokenSource();
        var clock = new ManualTimeProvider((Start + 10_000).Start);
        var serving = ServeCommand.Serve(Settings.Load(tap.Config), clock, new ServeOptions(url), stop.Token);
        await App.Until(() => App.Answers($"{url}/health"));

        await App.Until(async () => (await App.Get($"{url}/health")).Contains("its disk is full"));
        Assert.Contains("degraded", await App.Get($"{url}/health"));
        Assert.Contains("its disk is full", await App.Get($"{url}/api/v1/status"));

        MakeRoom(store);
        await App.Until(async () => !(await App.Get($"{url}/health")).Contains("its disk is full"));
        await App.Until(async () => (await tap.Report("history", "site=mill")).Count == 10_000);
        await stop.CancelAsync();
        Assert.Equal(0, await serving);
    }

    [Fact]
    [Slow]
    public async Task OnPostgres_AnIdleProcessNoticesAFullDisk_LogsItOnce_AndDoesThePostponedWork()
    {
        using var tap = new Tap(Start, 1, _ => 1, $"store: '{servers.Postgres.NewDatabase()}'");
        var settings = Settings.Load(tap.Config);
        using var store = Store.Open(settings.StoreLocation);
        using var connection = store.Database.Connect();
        connection.Execute(
            """
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql
              AS 'BEGIN RAISE ''No space left on device'' USING ERRCODE = ''53100''; END';
            CREATE TRIGGER full_disk BEFORE INSERT ON basins EXECUTE FUNCTION refuse()
            """
        );
        var log = new RecordingLogger<StoreRecovery>();
        using var recovery = new StoreRecovery(settings, store, log);
        await recovery.StartAsync(Cancellation);
        await App.Until(() => store.Refusal is not null);
        Task Work(CancellationToken token) =>
            Task.Run(() => store.Write("b", session => session.Work.Request(StageNames.Flow, Start)), token);
        await recovery.RunOrPostpone("work", Work, asksProvider: false, Cancellation);
        await App.Until(() => !log.Lines.IsEmpty);

        connection.Execute("DROP TRIGGER full_disk ON basins");
        await App.Until(() => store.Refusal is null);
        await recovery.StopAsync(Cancellation);

        Assert.Equal(Start, store.Read("b", session => session.Work.Pending(StageNames.Flow))?.From);
        Assert.DoesNotContain("word", Assert.Single(log.Lines, line => line.Contains("its disk is full")));
        Assert.Equal(["b"], connection.Query<string>("SELECT basin FROM basins"));
    }

    [Fact]
    [Slow]
    public async Task TheOutbox_LogsAFailedSending_AndDoesNotRepeatAMessageWhoseOutcomeWasRefused()
    {
        await using var hook = new FakeProvider(_ => FakeProvider.Text("ok")) { Faults = _ => Fault.ServerError };
        var rule = $"alerts: {{ id: low, when: {{ flow_below_m3s: 0.5 }}, notify: {{ webhook: '{hook.Url}' }} }}";
        using var tap = new Tap(Start, 600, hour => hour > 330 ? 0.1 : 1, rule);
        await tap.RunAt(300);
        hook.Requests.Clear();
        hook.Faults = _ => Fault.None;
        var settings = Settings.Load(tap.Config);
        await using var services = Cli.BuildOfflineServices(settings);
        var store = services.GetRequiredService<Store>();
        using var connection = store.Database.Connect();
        connection.Execute(
            $"CREATE TRIGGER refuse BEFORE INSERT ON documents WHEN NEW.name LIKE '{StoreKeys.Sent}/%' "
                + "BEGIN SELECT RAISE(ABORT, 'refused'); END"
        );
        var log = new RecordingLogger<OutboxDispatcher>();
        using var outbox = ActivatorUtilities.CreateInstance<OutboxDispatcher>(services, log);

        await outbox.StartAsync(Cancellation);
        await App.Until(() => log.Lines.Any(line => line.Contains("the outbox failed")));
        connection.Execute("DROP TRIGGER refuse");
        await App.Until(() => store.Read("b", session => Delivery.In(session, StoreKeys.Outbox)).Count == 0);
        await outbox.StopAsync(Cancellation);

        Assert.Single(hook.Requests);
    }

    /// <summary>
    /// Makes SQLite answer SQLITE_FULL when the file must grow by more than a few pages. The limit belongs to a
    /// connection, so it is set on more pooled connections than the service uses at once.
    /// </summary>
    private static void Fill(Store store)
    {
        var connections = Enumerable.Range(0, 32).Select(_ => store.Database.Connect()).ToList();
        var pages = connections[0].ExecuteScalar<long>("PRAGMA page_count");
        connections.ForEach(connection => connection.Execute($"PRAGMA max_page_count = {pages + 2}"));
        connections.ForEach(connection => connection.Dispose());
    }

    /// <summary>Emptying the pool discards the connections that have the limit.</summary>
    private static void MakeRoom(Store store) => store.Database.Dispose();

    private sealed class RecordingLogger<T> : ILogger<T>
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Enqueue(formatter(state, exception));
    }
}
