using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Tests.Pipeline;

public sealed class AgencySeriesTests
{
    private const string Rain = "{ provider: table, path: rain.csv }";
    private const double M3PerFt3 = 0.028316846592;

    private static readonly Hour Now = Service.At("2026-03-10T00:00Z");

    [Fact, Slow]
    public async Task Usgs_KeepsToOneSeries_SaysSo_AndTakesTheUsersChoice()
    {
        string[] rows = [UsgsRow("a", Now - 200, 1), UsgsRow("b", Now - 2, 2), UsgsRow("c", Now - 2, 3)];
        await using var server = new FakeProvider(_ => Features(rows));
        using var feed = new Feed(Rain, $"{{ id: g, provider: usgs, base_url: '{server.Url}' }}");
        IEnumerable<double> StoredCfs() => feed.Readings().Select(reading => Math.Round(reading.Value / M3PerFt3, 6));

        await feed.Pull(Now);
        Assert.Equal([2], StoredCfs());
        Assert.Contains("b is read, and not a, c", Assert.Single(feed.Warnings("gauge/g")));

        rows = [UsgsRow("a", Now - 1, 1), UsgsRow("c", Now - 2, 3), UsgsRow("c", Now - 1, 3)];
        await feed.Pull(Now);
        Assert.Equal([2], StoredCfs());
        Assert.Contains("b, which was read so far, has no new readings", Assert.Single(feed.Warnings("gauge/g")));

        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("id: g,", "id: g, series: c,"));
        await feed.Pull(Now);
        Assert.Equal([3, 3], StoredCfs());
        Assert.Empty(feed.Warnings("gauge/g"));
    }

    [Theory]
    [InlineData("agency_cd\tsite_no\tdatetime\t11_00060_00003\t12_00060_00003\nUSGS\t1\t2026-03-01\t100\t200\n")]
    [InlineData(
        """
            {"value":{"timeSeries":[{"variable":{"variableCode":[{"value":"00060"}]},"values":[
            {"method":[{"methodID":12}],"value":[{"dateTime":"2026-03-01T00:00Z","value":"200"}]},
            {"method":[{"methodID":11}],"value":[{"dateTime":"2026-03-01T00:15Z","value":"100"}]}]}]}}
            """
    )]
    public void SavedUsgsFile_GivesOneSeries(string text)
    {
        TimeSeriesTable Read(string? series) =>
            GaugeFile.Read("x", FakeProvider.Text(text), new([Quantity.Flow], new ReadOptions { Series = series }));

        Assert.Equal(100 * M3PerFt3, Read(null).Series.Single().Readings.Single().Value, 1e-9);
        Assert.Contains("11 is read, and not 12", Assert.Single(Read(null).Notes));
        Assert.Equal(200 * M3PerFt3, Read("12").Series.Single().Readings.Single().Value, 1e-9);
        Assert.Contains("only of 11, 12", Assert.Throws<InputException>(() => Read("13")).Message);
    }

    /// <summary>Twenty gauges that share 25 requests an hour are each pulled every 48 minutes.</summary>
    [Theory]
    [InlineData(1, "", 15)]
    [InlineData(20, "", 48)]
    [InlineData(20, ", api_key: k", 15)]
    [InlineData(20, ", every: 2h", 120)]
    public void UsgsGauges_OfAllBasins_ShareTheQuota(int count, string keys, int everyMinutes)
    {
        using var folder = new TempFolder();
        var basins = Enumerable
            .Range(0, count)
            .Select(i =>
                $"  - {{ id: b{i}, terrain: {{ area_km2: 36, latitude: 47 }}, weather: [{Rain}], "
                + $"gauges: [{{ id: g{i}, provider: usgs, base_url: 'http://127.0.0.1:1'{keys} }}] }}\n"
            );
        var settings = Settings.Load(folder.Write("c.yaml", $"basins:\n{string.Concat(basins)}"));

        var timing = SourceTiming.Of(settings.Basins[0].GaugesAndMeters.Single(), settings);

        Assert.Equal(TimeSpan.FromMinutes(everyMinutes), timing.Every);
    }

    [Fact, Slow]
    public async Task Usgs_IsNeverAskedMoreThanItsQuota()
    {
        await using var server = new FakeProvider(_ => Features([]));

        // A history this long takes 60 requests.
        using var feed = new Feed(Rain, $"{{ id: g, provider: usgs, history_days: 60000, base_url: '{server.Url}' }}");
        await feed.Pull(Now);

        Assert.Equal(50, server.Requests.Count);
        Assert.Contains("api_key", feed.Status("gauge/g", Now).Problem);
    }

    [Fact, Slow]
    public async Task Usgs_HistoryBeyondTheQuota_KeepsWhatCame_AndGoesOn()
    {
        // Each request gets one reading, ten hours before the end of its period.
        await using var server = new FakeProvider(asked =>
            Features([UsgsRow("a", Service.At(asked["datetime"].Split('/')[1]) - 10, 1)])
        );
        using var feed = new Feed(Rain, $"{{ id: g, provider: usgs, history_days: 60000, base_url: '{server.Url}' }}");
        await feed.Pull(Now);
        Assert.Equal(50, feed.Readings().Count);

        // The second pull asks for the recent days, and for the ten pieces that are left.
        await feed.Pull(Now + 1);
        Assert.Equal(61, server.Requests.Count);
        Assert.Equal(61, feed.Readings().Count);
        Assert.Null(feed.Status("gauge/g", Now + 1).Problem);
    }

    [Fact, Slow]
    public async Task EnvironmentAgency_TakesTheLiveMeasure_AndLeavesItWhenItDies()
    {
        var latestOfMean = Now - 500;
        string Measure(string name, string latest) =>
            $$"""{"parameter":"flow","notation":"1-flow-{{name}}"{{latest}}}""";
        string At(Hour hour) => $$""","latestReading":{"dateTime":"{{hour}}"}""";
        string Station() =>
            $"{Measure("none", "")},{Measure("link", ",\"latestReading\":\"x/2020-01-01T00-00-00Z\"")},"
            + $"{Measure("mean", At(latestOfMean))},{Measure("live", At(Now))}";
        await using var server = new FakeProvider(asked =>
            FakeProvider.Text(
                asked.Path.Contains("stations") ? $"{{\"items\":{{\"measures\":[{Station()}]}}}}" : """{"items":[]}"""
            )
        );
        var agency = new EnvironmentAgency(
            new(TimeSpan.FromSeconds(20)),
            new Uri(server.Url),
            "1",
            new([Quantity.Flow], new())
        );
        async Task<string> MeasureAskedAt(Hour hour)
        {
            await agency.Fetch((hour - 3).Start, hour.Start, earlierSeriesId: null, CancellationToken.None);
            return server.Requests.Last().Path.Split('/')[^2];
        }

        Assert.Equal("1-flow-live", await MeasureAskedAt(Now));
        latestOfMean = Now + 7;
        Assert.Equal("1-flow-live", await MeasureAskedAt(Now + 7));
        latestOfMean = Now + 48;
        Assert.Equal("1-flow-mean", await MeasureAskedAt(Now + 48));
    }

    [Theory]
    [InlineData("(<)", "Suspect")]
    [InlineData("(>)", "Suspect")]
    [InlineData("(vc)(VM)", "Suspect")]
    [InlineData("(x)", "Suspect")]
    [InlineData("(vc)", "Estimated")]
    public void Snirh_JudgesAFlagByItsCodeOrItsLegend(string flag, string expected)
    {
        var export =
            $"DATA,RIO,,\r\n,Caudal médio diário (m3/s),FLAG,\r\n01/03/2026 00:00,1,{flag},\r\n\r\n"
            + "(x) Valor duvidoso\r\n(vc) Valor calculado\r\nDados obtidos";

        Assert.Equal(expected, Assert.Single(Snirh.Parse("x", export, Quantity.Flow)).Quality.ToString());
    }

    private static byte[] Features(string[] rows) =>
        FakeProvider.Text($$"""{"features":[{{string.Join(',', rows)}}]}""");

    private static string UsgsRow(string series, Hour hour, double cfs) =>
        $$$"""{"properties":{"time_series_id":"{{{series}}}","parameter_code":"00060","""
        + $"\"time\":\"{hour}\",\"value\":\"{cfs}\"}}}}";
}
