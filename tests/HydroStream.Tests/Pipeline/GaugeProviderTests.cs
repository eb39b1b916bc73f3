using System.Text;
using System.Text.Json.Nodes;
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
    [InlineData("nve")]
    [InlineData("foen")]
    [InlineData("eccc")]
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
                provider is "snirh" or "table" or "nve" or "foen" || asked["cursor"] + asked["_offset"] != ""
                    ? fault
                    : Fault.None;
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
    public async Task Nve_SendsItsKey_AndDatesADayInNorwegianStandardTime()
    {
        const string Rows =
            """{"time":"2026-03-02T11:00:00Z","value":2,"correction":0,"quality":3},"""
            + """{"time":"2026-03-03T11:00:00Z","value":3,"correction":16}""";
        await using var server = new FakeProvider(asked =>
            asked.Headers["X-API-Key"] == "secret" && asked["ResolutionTime"] == "1440"
                ? FakeProvider.Text($$"""{"itemCount":1,"data":[{"parameter":1001,"observations":[{{Rows}}]}]}""")
                : null
        );
        using var feed = new Feed(
            Rain,
            $"{{ id: g, provider: nve, interval: 1d, api_key: secret, base_url: '{server.Url}' }}"
        );

        await feed.Pull(Now);

        var start = Service.At("2026-03-01T23:00Z").Start;
        Assert.Equal(
            [
                new Reading(start, start.AddDays(1), 2),
                new Reading(start.AddDays(1), start.AddDays(2), 3, Quality.Suspect),
            ],
            feed.Readings()
        );
    }

    [Theory]
    [InlineData("nve-hydapi.100.1.0.daily.json", 4, "2023-12-31T23:00Z", 2.291431)]
    [InlineData("eccc.02GA010.daily-mean.json", 3, "2020-01-01T00:00Z", 31)]
    public async Task ARecordedReply_IsRead(string file, int count, string start, double firstM3s)
    {
        var rows = (await App.Run("read", "gauge", Places.Data($"gauges/{file}"))).Rows;

        Assert.Equal(
            (count, DateTimeOffset.Parse(start), firstM3s),
            (rows.Count, rows[0].Time("start"), rows[0]["flow_m3s"])
        );
    }

    [Fact]
    public async Task EcccsIce_AndFoensErrors_AreNotTakenForFlow()
    {
        using var folder = new TempFolder();
        var ice = folder.Write(
            "ice.json",
            """{"features":[{"properties":{"STATION_NUMBER":"1","DATE":"2020-01-01","DISCHARGE":3"""
                + ""","DISCHARGE_SYMBOL_EN":"Ice Conditions"}}]}"""
        );
        var refusal = folder.Write("error.json", """{"data":null,"errors":[{"message":"too many rows"}]}""");

        Assert.Equal("ice", (await App.Run("read", "gauge", ice)).Rows.Single().Text("quality"));
        (await App.Run("read", "gauge", refusal)).Refused("too many rows");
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

        static string NveRow(DateTimeOffset time, double flow) =>
            $$"""{"time":"{{time.ToIso()}}","value":{{flow}},"correction":0,"quality":1}""";
        static string FoenRow(DateTimeOffset time, double flow) =>
            $$"""{"timestamp":"{{time.ToIso()}}","value":{{flow * 1000}},"unitSymbol":"l/s"}""";
        static string EcccRow(DateTimeOffset time, double flow) =>
            $$$"""{"properties":{"STATION_NUMBER":"1234","DATETIME":"{{{time.ToIso()}}}","DISCHARGE":{{{flow}}}}}""";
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
            ("nve", "/api/v1/Observations") when asked["StationId"] == "1234" && asked["ResolutionTime"] == "60" =>
                FakeProvider.Text(
                    """{"itemCount":1,"data":[{"parameter":1001,"unit":"m³/s","observations":"""
                        + $$"""[{{Rows(NveRow, paged: false)}}]}]}"""
                ),
            ("foen", "/api")
                when JsonNode.Parse(asked.Body)!["query"]!
                    .ToString()
                    .Contains("""data_1hour_mean(where:{station:{no:{_eq:"1234"}}""", StringComparison.Ordinal) =>
                FakeProvider.Text(
                    """{"data":{"water":{"observations":{"data_1hour_mean":[""" + Rows(FoenRow, paged: false) + "]}}}}"
                ),
            ("eccc", "/collections/hydrometric-realtime/items") when asked["STATION_NUMBER"] == "1234" =>
                FakeProvider.Text(
                    $$"""{"features":[{{Rows(EcccRow)}}],"links":[{"rel":"{{(last ? "self" : "next")}}","""
                        + "\"href\":\"https://provider.invalid/x?cursor=a&STATION_NUMBER=1234\"}]}"
                ),
            ("table", _) => FakeProvider.Text(
                $"time,flow_m3s\n{Rows((time, flow) => $"{time.ToIso()},{flow}", "\n", 1, false)}\n"
            ),
            _ => null,
        };
    }
}
