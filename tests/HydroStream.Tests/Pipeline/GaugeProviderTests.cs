using System.Text;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class GaugeProviderTests
{
    private const string Rain =
        "{ provider: table, path: rain.csv }, { provider: table, role: forecast, path: rain.csv }";

    private static readonly Hour Now = Service.At("2026-03-10T00:00Z");

    [Theory]
    [InlineData("usgs")]
    [InlineData("environment-agency")]
    [InlineData("hubeau")]
    [InlineData("snirh")]
    [InlineData("table")]
    public async Task Provider_FollowsPages_LosesNothingInAFailure_AndTakesRevisions(string provider)
    {
        double[] flowsM3s = [1, 1.5, 2];
        await using var server = new FakeProvider(asked => Reply(provider, asked, flowsM3s));
        using var feed = new Feed(
            Rain,
            $"{{ id: g, provider: {provider}, "
                + $"{(provider == "table" ? "url" : "station: '1234', history_days: 20, base_url")}: '{server.Url}' }}"
        );
        feed.Folder.Write(
            "rain.csv",
            "date,rain\n" + string.Concat(Enumerable.Range(1, 12).Select(day => $"2026-03-{day:00},5\n"))
        );
        void AssertStored(params double[] expected) =>
            Assert.Equal(expected, feed.Readings().Select(reading => reading.Value), (a, b) => Math.Abs(a - b) < 1e-9);

        await feed.Run(Now);
        AssertStored(1, 1.5, 2);
        var before = (await Service.Forecast(feed.Config, "s0"))[0]["flow_p50_m3s"];

        flowsM3s = [1, 1.75, 3];
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("id: g,", "id: g, timeout: 1s,"));
        foreach (
            var fault in new[]
            {
                Fault.NotFound,
                Fault.TooManyRequests,
                Fault.ServerError,
                Fault.Timeout,
                Fault.EmptyReply,
                Fault.BrokenConnection,
                Fault.TruncatedBody,
            }
        )
        {
            // Where there are pages, the first arrives and the last fails.
            server.Faults = asked =>
                provider is "snirh" or "table" || asked["cursor"] + asked["_offset"] != "" ? fault : Fault.None;
            await feed.Run(Now);
            AssertStored(1, 1.5, 2);
            Assert.NotNull(feed.Status("gauge/g", Now).Problem);
        }
        server.Faults = _ => Fault.None;
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace(" timeout: 1s,", ""));
        await feed.Run(Now);

        AssertStored(1, 1.75, 3);
        Assert.Null(feed.Status("gauge/g", Now).Problem);
        Assert.True((await Service.Forecast(feed.Config, "s0"))[0]["flow_p50_m3s"] > before);
    }

    [Fact]
    public async Task Usgs_DailyMean_CoversTheLocalDay()
    {
        await using var server = new FakeProvider(_ =>
            FakeProvider.Text(
                """{"features":[{"properties":{"parameter_code":"00060","time":"2026-03-02","value":"10"}}]}"""
            )
        );
        using var feed = new Feed(Rain, $"{{ id: g, provider: usgs, interval: 1d, base_url: '{server.Url}' }}");
        feed.Folder.Write("rain.csv", "date,rain\n2026-03-08,5\n2026-03-09,5\n");
        File.AppendAllText(feed.Config, "timezone: America/Denver\n");

        await feed.Run(Now);

        Assert.Equal(Service.At("2026-03-02T07:00Z").Start, feed.Readings().Single().Start);
    }

    [Fact]
    public void Snirh_DistrustsWhatItsLegendRejects() =>
        Assert.Equal(
            [Quality.Good, Quality.Estimated, Quality.Suspect, Quality.Suspect],
            HydroStream
                .Feeds.Gauges.Snirh.Parse(
                    "x",
                    "DATA,RIO,,\n,Caudal médio diário (m3/s),FLAG,\n01/03/2026,1,,\n02/03/2026,1,(vc),\n"
                        + "03/03/2026,1,(VM),\n04/03/2026,1,(apaga),\nDados obtidos",
                    HydroStream.Feeds.Quantity.Flow
                )
                .Select(value => value.Quality)
        );

    [Fact]
    public async Task Logger_PushesLevels_AndHealthShowsWhoIsStale()
    {
        var now = Hour.Containing(DateTimeOffset.UtcNow);
        using var feed = new Feed(
            Rain,
            "{ id: g, provider: push, rating: { coefficient: 4, zero_level_m: 0.5, exponent: 2 } }, "
                + "{ id: silent, provider: push }"
        );
        feed.Folder.Write(
            "rain.csv",
            "time,rain\n" + string.Concat(Enumerable.Range(-100, 130).Select(i => $"{now + i},1\n"))
        );
        var (server, url) = await App.Serve("serve", feed.Config);
        using var owned = server;
        async Task<int> Push(string gauge, string body) =>
            (int)(await App.Http.PostAsync($"{url}/api/v1/readings?gauge={gauge}", new StringContent(body))).StatusCode;

        Assert.Equal(200, await Push("g", $"time;level (cm)\n{now - 3};150,0"));
        Assert.Equal(
            200,
            await Push(
                "g",
                $$"""[{"time": "{{now - 2}}", "level_m": 2}, {"time": "{{now - 1}}", "level_m": 7, "quality": "ice"}]"""
            )
        );
        Assert.Equal(400, await Push("g", $$"""{"time": "{{now + 9}}", "level_m": 2}"""));
        Assert.Equal(400, await Push("g", $$"""{"time": "{{now - 1}}", "flow_m3s": 2}"""));
        Assert.Equal(404, await Push("other", "[]"));
        Assert.Equal(200, await Push("silent", $$"""{"time": "{{now - 50}}", "flow_m3s": 2}"""));

        Assert.Equal(
            [(4, Quality.Good), (9, Quality.Good), (169, Quality.Ice)],
            feed.Readings().Select(reading => (reading.Value, reading.Quality))
        );
        await App.Until(async () =>
            await App.Answers($"{url}/api/v1/history?site=g")
            && (await Service.History(feed.Config, "g")).Find(hour => hour.Time() == (now - 2).Start)?["flow_m3s"]
                is > 8.999
                    and < 9.001
        );
        Assert.InRange(
            (await Service.History(feed.Config, "g")).Single(hour => hour.Time() == (now - 1).Start)["flow_m3s"],
            7,
            11
        );
        Assert.Contains(
            $$"""
            "part":"gauge/silent","stale":true,"stale_since":"{{now - 44}}"
            """,
            await App.Http.GetStringAsync($"{url}/health", TestContext.Current.CancellationToken)
        );
    }

    /// <summary>
    /// Three readings in each provider's layout; two on the first page where it has pages. Links name the real host.
    /// </summary>
    private static byte[]? Reply(string provider, Asked asked, double[] flowsM3s)
    {
        var last = asked["cursor"] + asked["_offset"] != "";
        string Rows(
            Func<DateTimeOffset, double, string> row,
            string separator = ",",
            int step = 1,
            bool paged = true
        ) =>
            string.Join(
                separator,
                flowsM3s
                    .Select((flow, i) => row((Now - (3 - i) * step).Start, flow))
                    .Take(
                        !paged ? ..
                        : last ? 2..
                        : ..2
                    )
            );

        static string UsgsRow(DateTimeOffset time, double flow) =>
            """{"properties":{"monitoring_location_id":"USGS-1234","parameter_code":"00060","""
            + $"\"time\":\"{time:O}\",\"value\":\"{flow / 0.028316846592}\",\"unit_of_measure\":\"ft^3/s\"}}}}";

        static string AgencyRow(DateTimeOffset time, double flow) =>
            $$"""{"dateTime":"{{time.ToIso()}}","measure":"x/1234-flow--i-15_min-m3_s","value":{{flow}}}""";

        static string HubeauRow(DateTimeOffset time, double flow) =>
            """{"code_station":"1234","grandeur_hydro":"Q","""
            + $"\"date_obs\":\"{time.ToIso()}\",\"resultat_obs\":{flow * 1000}}}";

        return (provider, asked.Path) switch
        {
            ("usgs", "/ogcapi/v1/collections/continuous/items") when asked["monitoring_location_id"] == "USGS-1234" =>
                FakeProvider.Text(
                    $$"""{"features":[{{Rows(UsgsRow)}}],"links":[{"rel":"{{(last ? "self" : "next")}}","""
                        + "\"href\":\"https://provider.invalid/x?cursor=a&monitoring_location_id=USGS-1234\"}]}"
                ),
            ("environment-agency", "/flood-monitoring/id/stations/1234") => FakeProvider.Text(
                """{"items":{"measures":[{"parameter":"level","notation":"1234-level-stage-i-15_min-mASD"}"""
                    + """,{"parameter":"flow","notation":"1234-flow--i-15_min-m3_s"}]}}"""
            ),
            ("environment-agency", "/flood-monitoring/id/measures/1234-flow--i-15_min-m3_s/readings") =>
                FakeProvider.Text($$"""{"meta":{"limit":2},"items":[{{Rows(AgencyRow)}}]}"""),
            ("hubeau", "/api/v2/hydrometrie/observations_tr") when asked["code_entite"] == "1234" => FakeProvider.Text(
                """{"count":3,"next":"""
                    + (last ? "null" : "\"https://provider.invalid/x?cursor=a&code_entite=1234\"")
                    + $$""","data":[{{Rows(HubeauRow)}}]}"""
            ),
            ("snirh", "/snirh/_dadosbase/site/paraCSV/dados_csv.php") when asked["pars"] == "1850" =>
                Encoding.Latin1.GetBytes(
                    "SNIRH - SISTEMA\r\n\r\nDATA,RIO (01A/01H),,\r\n,Caudal médio diário (m3/s),FLAG,\r\n"
                        + $"{Rows((time, flow) => $"{time:dd/MM/yyyy HH:mm},{flow},,", "\r\n", 24, false)}\r\n\r\n"
                        + "Dados obtidos através do site"
                ),
            ("table", _) => FakeProvider.Text(
                $"time,flow_m3s\n{Rows((time, flow) => $"{time.ToIso()},{flow}", "\n", 1, false)}\n"
            ),
            _ => null,
        };
    }
}
