using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

public sealed class ArchivedRunTests : IDisposable
{
    private const string Part = "weather/table-forecast";
    private const string Rain = $"{Part}/precipitation";

    private static readonly Hour Start = Service.At("2024-05-01T00:00Z");
    private static readonly Hour Later = Start + 1000;

    private readonly Feed _feed = new("{ provider: table, path: 'runs/*.csv', role: forecast }");

    public void Dispose() => _feed.Dispose();

    [Fact]
    public async Task ARollingFile_LosesNoRun_ButOneDeletedFromItsMiddleGoes()
    {
        WriteRuns("a.csv", 0, 1);
        await _feed.Pull(Later);
        WriteRuns("a.csv", 1, 2, 3);
        await _feed.Pull(Later);
        Assert.Equal([0, 24, 48, 72], StoredRuns());
        Assert.Equal([1, 2, 3, 4, 4], RainByDay(5));

        WriteRuns("a.csv", 1, 3);
        await _feed.Pull(Later);
        Assert.Equal([0, 24, 72], StoredRuns());
        Assert.Equal([1, 2, 2, 4, 4], RainByDay(5));
    }

    [Fact]
    public async Task ANewTimeZone_MovesTheRunsOfPresentFiles_AndKeepsThoseOfRemovedOnes()
    {
        WriteRuns("a.csv", 0);
        WriteRuns("b.csv", 5, 6);
        await _feed.Pull(Later);
        File.Delete(_feed.Folder["runs/a.csv"]);
        File.WriteAllText(_feed.Config, File.ReadAllText(_feed.Config).Replace("role:", "timezone: UTC+02, role:"));
        await _feed.Pull(Later);

        Assert.Equal([0, 118, 142], StoredRuns());
        Assert.Equal(190, _feed.Read((session, _) => session.Series.Extent(Rain).End - Start));
    }

    [Fact]
    public async Task ARun_MayBeSplitOverFiles_ByVariableAndByMember()
    {
        _feed.Folder.Write("runs/a.csv", "issued,date,member,rain_mm\n2024-05-01,2024-05-01,p1,48");
        await _feed.Pull(Later);
        _feed.Folder.Write("runs/b.csv", "issued,date,member,rain_mm\n2024-05-01,2024-05-01,control,24");
        _feed.Folder.Write("runs/c.csv", "issued,date,temperature_c\n2024-05-01,2024-05-01,7");
        await _feed.Pull(Later);

        float Stored(string name, int member) =>
            _feed.Read((session, _) => session.Runs.Get(name, Start, member)[Start]);
        Assert.Equal([1, 2, 7], [Stored(Rain, 0), Stored(Rain, 1), Stored($"{Part}/temperature", 0)]);
    }

    [Fact]
    public async Task Freshness_GoesByTheNewestRunIssuedSoFar()
    {
        WriteRuns("a.csv", 0, 10);
        await _feed.Pull(Start + 100);
        var before = _feed.Status(Part, Start + 100);
        await _feed.Pull(Start + 241);
        var after = _feed.Status(Part, Start + 241);

        Assert.Equal((true, Start.Start), (before.Stale, before.DataUntil));
        Assert.Equal((false, (Start + 240).Start), (after.Stale, after.DataUntil));
    }

    [Fact]
    public async Task ForgettingAPeriod_TakesItsRuns_WithTheHoursThatTheyGaveLater()
    {
        WriteRuns("a.csv", 0, 1, 2);
        await _feed.Pull(Later);
        await using (var services = Cli.BuildOfflineServices(Settings.Load(_feed.Config)))
        {
            var source = new StoredItem(ItemKind.Weather, "b0", "table-forecast");
            var period = HourRange.From(Start + 48, 24);
            services
                .GetRequiredService<Store>()
                .Write("b0", session => new Forgetting(session, Settings.Load(_feed.Config), source, period).Apply());
        }
        await _feed.Pull(Later);

        Assert.Equal([0, 24], StoredRuns());
        Assert.Equal([1, 2, float.NaN, float.NaN], RainByDay(4));
    }

    [Fact]
    [Slow]
    public async Task CheckAndRead_SayWhatWasUnderstood_OfRealRuns()
    {
        const string Runs = "365 runs, issued from 2015-01-01T06:00:00Z to 2015-12-31T06:00:00Z, with 1 member";
        var file = _feed.Folder["runs/a.csv"];
        File.Copy(Places.Data("forecasts/quebec-forecasts.csv"), file);
        var read = await App.Run("read", "weather", file);

        Assert.Contains(Runs, (await App.Run("check", _feed.Config)).Succeeded().Output);
        Assert.Contains(Runs, read.Errors);
        Assert.Equal(365, read.Rows.DistinctBy(row => row.Text("issued")).Count());
    }

    /// <summary>Each run lasts two days. That of day 0 rains 1 mm an hour, that of day 1 rains 2, and so on.</summary>
    private void WriteRuns(string name, params int[] days)
    {
        var rows =
            from day in days
            from lead in Enumerable.Range(0, 2)
            select $"{Start.Start.AddDays(day):s},{Start.Start.AddDays(day + lead):s},{24 * (day + 1)}";
        _feed.Folder.Write($"runs/{name}", string.Join('\n', ["issued,time,rain_mm", .. rows]));
    }

    private List<int> StoredRuns() =>
        _feed.Read((session, _) => session.Runs.Starts(Rain, HourRange.All)).ConvertAll(run => run - Start);

    private IEnumerable<float> RainByDay(int days) =>
        _feed.Weather(HourRange.From(Start, days * Hour.PerDay)).Chunk(Hour.PerDay).Select(day => day[12]);
}
