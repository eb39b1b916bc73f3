using CsCheck;
using Dapper;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using HydroStream.Storage.Engines;

namespace HydroStream.Tests.Storage;

public sealed class SqliteStoreTests : StoreTests
{
    protected override string Location => Folder;
}

[Slow]
public sealed class PostgresStoreTests(Servers servers) : StoreTests
{
    protected override string Location => field ??= servers.Postgres.NewDatabase();

    [Fact]
    public void TheAddress_TakesLibpqsOptions()
    {
        var read = new Npgsql.NpgsqlConnectionStringBuilder(
            PostgresDatabase.ConnectionString(
                "postgres://u:p%40@h/d?sslmode=verify-full&channel_binding=require&connect_timeout=7&application_name=x"
            )
        );
        Assert.Equal(
            ("p@", Npgsql.SslMode.VerifyFull, Npgsql.ChannelBinding.Require, 7, "x"),
            (read.Password, read.SslMode, read.ChannelBinding, read.Timeout, read.ApplicationName)
        );
    }
}

public abstract class StoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    protected abstract string Location { get; }

    protected string Folder => _folder.Path;

    private Store Store => field ??= Store.Open(Location);

    public void Dispose()
    {
        Store.Dispose();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public void ASnapshot_MayBeReadByManyThreads()
    {
        Store.Write("b", session =>
            Enumerable.Range(0, 50).ToList().ForEach(i => session.Documents.Put($"d/{i}", $"{i}"))
        );

        var read = Store.Read("b", session =>
            Enumerable
                .Range(0, 5000)
                .AsParallel()
                .WithDegreeOfParallelism(8)
                .Sum(i => int.Parse(session.Documents.Get<string>($"d/{i % 50}")!))
        );

        Assert.Equal(100 * 49 * 50 / 2, read);
    }

    [Fact]
    public void ARun_KeepsItsMembersApart_UntilTrimmedOrDeleted() => Store.Write("b", session =>
        {
            var (old, run) = (new Hour(6), new Hour(12));
            Assert.All(
                new[] { old, run }.SelectMany(
                    _ => Enumerable.Range(0, 12),
                    (start, member) => session.Runs.Put("rain", start, member, new(start, [member]))
                ),
                Assert.True
            );
            Assert.False(session.Runs.Put("rain", run, 11, new(run, [11])));
            Assert.Equal((12, 11), (session.Runs.CountMembers("rain", run), session.Runs.Get("rain", run, 11)[run]));

            Assert.True(session.Runs.Trim("rain", run, 3));
            session.Runs.DeleteBefore("rain", run);

            Assert.Equal([run], session.Runs.Starts("rain", HourRange.All));
            Assert.Equal((3, 1), (session.Runs.CountMembers("rain", run), session.Runs.CountMembers("rain", old)));
        });

    [Fact]
    public async Task ManyStartingTogether_MigrateOnce_AndWriteInTurn()
    {
        var location = Location;
        await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            using var store = Store.Open(location);
                            store.Write("b", session =>
                                session.Documents.Put("count", $"{session.Documents.Get<string>("count")}x")
                            );
                        },
                        TaskCreationOptions.LongRunning
                    )
                )
        );

        Assert.Equal("xxxxxx", Store.Read("b", session => session.Documents.Get<string>("count")));
    }

    [Fact]
    public void AReader_SeesOneMoment()
    {
        Store.Write("b", session => session.Documents.Put("d", "old"));

        Assert.Equal("old old", Store.Read("b", session =>
            {
                var first = session.Documents.Get<string>("d");
                Store.Write("b", other => other.Documents.Put("d", "new"));
                return $"{first} {session.Documents.Get<string>("d")}";
            }));
    }

    [Theory]
    [Slow]
    [InlineData("format-1")]
    [InlineData("format-1/released")]
    [InlineData("format-2")]
    [InlineData("format-3")]
    public async Task EveryReleasedFormat_OpensWhole(string folder)
    {
        var fixture = Path.Combine(AppContext.BaseDirectory, "Reference", "stores", folder);
        var config = _folder.Write(
            "c.yaml",
            $"store: '{Location}'\n{File.ReadAllText(Path.Combine(fixture, "synthetic.yaml"))}"
        );

        (await App.Run("restore", config, Path.Combine(fixture, "store.db"))).Succeeded();

        foreach (var file in Directory.GetFiles(fixture, "*.csv"))
        {
            var (name, columns) = (Path.GetFileNameWithoutExtension(file), File.ReadLines(file).First().Split(','));
            string Line(CsvRow row) => string.Join(',', columns.Select(row.Text));
            Assert.Equal(
                Csv.Load(file).Select(Line),
                (await Service.Report(config, name, name == "deliveries" ? "" : "site=*")).Select(Line)
            );
        }
        Assert.Contains("in use", (await App.Run("parameters", config)).Succeeded().Output);
        (await App.Run("restore", config, Path.Combine(fixture, "store.db"))).Refused("holds data");
        (await App.Run("restore", config, config)).Refused("not a HydroStream backup");
    }

    [Fact]
    public void Series_BehaveAsOneLongArray() =>
        Gen.Select(Gen.Int[-1500, 1500], Gen.Int[1, 1500], Gen.Int[0, 3])
            .Array[1, 6]
            .Seeded("0000000000e5")
            .Sample(
                writes =>
                {
                    var (name, all) = ($"{Guid.NewGuid()}", new HourRange(new(-1500), new(3000)));
                    var expected = new HourlySeries(all, 2);
                    foreach (var (start, length, value) in writes)
                    {
                        var series = new HourlySeries(
                            new Hour(start),
                            [.. Enumerable.Repeat(value == 0 ? float.NaN : value, 2 * length)],
                            2
                        );
                        var firstChange = series
                            .Range.RunsWhere(hour => !expected[hour].Equals(series[hour]))
                            .Select(run => (Hour?)run.Start)
                            .FirstOrDefault();
                        Assert.Equal(firstChange, Store.Write("b", session => session.Series.Write(name, series)));
                        expected.CopyFrom(series);
                    }
                    var (extent, stored) = Store.Read("b", session =>
                        (session.Series.Extent(name), session.Series.Read(name, all))
                    );
                    Assert.Equal(expected.Extent().IsEmpty ? default : expected.Extent(), extent);
                    Assert.Empty(all.RunsWhere(hour => !expected[hour].Equals(stored[hour])));
                },
                iter: 25,
                threads: 1
            );

    [Fact]
    public void Readings_AreReplacedByStart_AndNoneIsRemoved()
    {
        static Reading At(int hour, double value) =>
            new(new Hour(hour).Start, new Hour(hour + 1).Start, value, Quality.Provisional);
        Hour? Merge(params Reading[] readings) => Store.Write("b", session => session.Readings.Merge("g", readings));

        Assert.Equal(new Hour(1), Merge(At(1, 1), At(800, 2), At(1600, 3), At(1700, double.NaN)));
        Assert.Null(Merge(At(1, 1), At(1700, double.NaN)));
        Assert.Equal(new Hour(1600), Merge(At(1, 1), At(1600, 9)));
        Assert.Equal(
            [At(1, 1), At(800, 2), At(1600, 9), At(1700, double.NaN)],
            Store.Read("b", session => session.Readings.Read("g", HourRange.All))
        );
    }

    [Fact]
    public void Work_RequestedMeanwhileSurvives_AndASlowWorkerIsRefused()
    {
        Store.Write("b", session => session.Work.Request("flow", new(50)));
        var backlog = Store.Read("b", session => session.Work.Pending("flow"))!;
        Store.Write("b", session => session.Work.Request("flow", new(70)));
        Store.Write("b", session => session.Work.Complete("flow", backlog));

        Assert.Equal(new Hour(70), Store.Read("b", session => session.Work.Pending("flow"))!.From);
        Assert.Throws<SupersededException>(() => Store.Write("b", session =>
            {
                session.Documents.Put("late", "output");
                session.Work.Complete("flow", backlog);
            }));
        Assert.Null(Store.Read("b", session => session.Documents.Get<string>("late")));
    }

    [Fact]
    public void Folders_HoldOnlyTheirOwnNames()
    {
        Store.Write("b", session =>
            Array.ForEach(["a_/x", "ab/y", "a_0", "a_/é'%"], name => session.Documents.Put(name, name))
        );
        Assert.Equal(["x", "é'%"], Store.Read("b", session => session.Documents.ReadFolder<string>("a_")).Keys);
        Assert.Empty(Store.Read("other", session => session.Documents.ReadFolder<string>("a_")));
    }

    [Fact]
    public void StoreFromANewerVersion_IsRefused()
    {
        using var connection = Store.Database.Connect();
        connection.Execute("INSERT INTO schemaversions (scriptname, applied) VALUES ('9999-future.sql', '2030-01-01')");
        Assert.Contains("newer", Assert.Throws<InputException>(() => Store.Open(Location)).Message);
    }
}
