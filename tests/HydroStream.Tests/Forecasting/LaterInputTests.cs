using HydroStream.Forecasting.Tables;
using HydroStream.Forecasting.Verification;
using HydroStream.Reports;

namespace HydroStream.Tests.Forecasting;

/// <summary>Two stores agree up to a time. One also holds wild runs, weather and readings from after it.</summary>
[Slow]
public sealed class LaterInputTests
{
    private const int RunDays = 70;

    /// <summary>
    /// Over a year of weather comes first, so that the usual weather and learned parameters are in play.
    /// </summary>
    private static readonly Hour Start = Service.At("2022-03-01T00:00Z");
    private static readonly Hour Now = Service.At("2023-06-20T12:00Z");
    private static readonly Hour FirstRun = Now - 6 - RunDays * Hour.PerDay;

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, false)]
    public async Task AForecast_IsTheSame_WhateverCameLater(int members, bool isObservedUpToNow)
    {
        var observedEnd = isObservedUpToNow ? Now : Now - 48;
        using var known = CreateFeed(Now, members, observedEnd);
        using var withLater = CreateFeed(Now + 20 * Hour.PerDay, members, observedEnd);
        await known.Run(Now);
        await withLater.Run(Now);

        Assert.True((await Service.Forecast(known.Config, "s0")).Count > 100);
        Assert.Equal(await Exports(known), await Exports(withLater));

        // The wild input is in the store, and counts once its time has come.
        await withLater.Run(Now + 48);
        var calm = (await Service.Forecast(known.Config, "g"))[60]["flow_p50_m3s"];
        Assert.True((await Service.Forecast(withLater.Config, "g"))[12]["flow_p50_m3s"] > 5 * calm);
    }

    [Fact]
    public async Task AHindcast_IsTheSame_WhateverCameAfterItsPeriod()
    {
        using var known = CreateFeed(Now, members: 1, observedEnd: Now);
        using var withLater = CreateFeed(Now + 20 * Hour.PerDay, members: 1, observedEnd: Now);

        Assert.Equal(await Scores(known), await Scores(withLater));
    }

    private static async Task<string> Exports(Feed feed) =>
        await Service.Export(feed.Config, "s0", StationReports.Forecast)
        + await Service.Export(feed.Config, "g", StationReports.Forecast)
        + await Service.Export(feed.Config, "g", view => StationReports.History(view, HourRange.All));

    private static async Task<List<string>> Scores(Feed feed)
    {
        await feed.Pull(Now + 30 * Hour.PerDay);
        var period = new HourRange(Now - 12 * Hour.PerDay, Now);
        var results = feed.Read(
            (session, basin) =>
                new Hindcast(session, basin, period, set: null, leftOut: []).Run(24, _ => { }, CancellationToken.None)
        );
        Assert.Equal((12, 0), (results[0].ArchivedIssues, results[0].PerfectIssues));
        Table scores = SkillReports.Hindcast(results);
        return [.. scores.Rows.Select(row => string.Join(',', row))];
    }

    private static Feed CreateFeed(Hour end, int members, Hour observedEnd)
    {
        var feed = new Feed(
            "{ provider: table, path: observed.csv }, { provider: table, path: runs.csv, role: forecast }",
            "{ id: g, path: flow.csv }"
        );
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("hours: 12", "hours: 240"));
        var steps = new HourRange(Start, end).EachHour().Where(hour => hour.PlaceIn(6) == 0).ToList();
        void Write(string name, string heading, IEnumerable<string> rows) =>
            feed.Folder.Write(name, string.Join('\n', [heading, .. rows]));

        var observed = steps.Where(hour => hour < observedEnd || hour >= Now);
        Write(
            "observed.csv",
            "time,rain_mm,temperature_c",
            observed.Select(hour => $"{hour},{Weather(hour, hour, 0)}")
        );
        Write("flow.csv", "time,flow_m3s", steps.Select(hour => $"{hour},{FlowM3s(hour):0.000}"));

        // Runs differ in length, so that older ones outlast the newest. Each repeats the hours before its issue.
        var runs =
            from issued in steps
            where issued >= FirstRun && (issued.PlaceIn(Hour.PerDay) == 6 || issued > Now)
            from member in Enumerable.Range(0, members)
            from step in Enumerable.Range(-3, issued == Now - 54 ? 43 : 27)
            let hour = issued + 6 * step
            select $"{issued},{hour},{member},{Weather(hour, issued, issued.PlaceIn(5) + member, isRun: true)}";
        Write("runs.csv", "issued,time,member,rain_mm,temperature_c", runs);
        return feed;
    }

    private static string Weather(Hour hour, Hour known, int error, bool isRun = false)
    {
        if (isRun ? known > Now : known >= Now)
        {
            return "150,40";
        }
        var rainMm = (hour + 6 * error).PlaceIn(138) < 24 ? 5 + error : 0;
        var temperatureC = 8 + error - 9 * Math.Cos(2 * Math.PI * hour.Start.DayOfYear / 365);
        return $"{rainMm},{temperatureC:0.0}";
    }

    private static double FlowM3s(Hour hour) => (hour >= Now ? 300 : 1) * (1.5 - hour.PlaceIn(138) / 200.0);
}
