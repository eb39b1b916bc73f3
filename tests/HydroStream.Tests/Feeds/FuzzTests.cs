using System.Diagnostics;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

/// <summary>
/// Whatever a file holds, our parsers read it or refuse it with a message. `tests/fuzz` runs this for minutes.
/// </summary>
public sealed class FuzzTests
{
    private const int QuickCases = 2500;

    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(
        int.Parse(Environment.GetEnvironmentVariable("HYDROSTREAM_FUZZ_SECONDS") ?? "0")
    );

    private static readonly ReadOptions[] Options =
    [
        new(),
        new(),
        new() { DateOrder = DateOrder.DayFirst, Repeats = RepeatedRows.Last },
        new()
        {
            Interval = TimeSpan.FromHours(1),
            Stamp = IntervalEdge.End,
            Timezone = NodaTime.DateTimeZoneProviders.Tzdb["Europe/Paris"],
        },
    ];

    [Theory]
    [InlineData("time,flow_m3s\n2024-01-01T00:00+15:00,1\n2024-01-01T01:00+15:00,1\n")]
    [InlineData("""[{"time": "2024-01-01T00:00-18:00", "flow_m3s": 1}]""")]
    [InlineData("Datum;Zeit;Abfluss\n13.10.2024;01:9223372036854775807;1,5")]
    public void ImpossibleTimes_AreRefused(string text) =>
        Assert.Throws<InputException>(() => GaugeFile.Read("t", FakeProvider.Text(text), new([Quantity.Flow], new())));

    [Fact]
    [Slow]
    public Task Tables() =>
        Fuzz(
            [
                "time,flow_m3s,quality\n2024-03-31T00:00Z,1.5,good\n2024-03-31T01:00Z,1.25,ice\n"
                    + "2024-03-31T02:00+00:00,,\n2024-03-31T03:00Z,-999,e\n",
                "# Pegel\nDatum;Zeit;Abfluss [l/s];Niederschlag (mm)\n13.10.2024;01:00;1.234,5;0,2\n"
                    + "13.10.2024;02:00;1.200,0;0\n13.10.2024;24:00;980,1;3\n",
                "year\tmonth\tday\thour\tprecipitation_mm\ttemp (F)\tpet_mm\n1999\t12\t31\t23\t0.1\t30\t0\n"
                    + "2000\t1\t1\t0\tT\t31\t0\n2000\t1\t1\t1\t2\t29\t0.01\n",
                "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Total\n"
                    + "1990,1,2,3,4,5,6,7,8,9,10,11,12,78\n1991,1,2,-,4,5,6,7,8,9,10,11,12,75\n"
                    + "Mean,1,2,3,4,5,6,7,8,9,10,11,12,77\n",
                "201409150000\n1.5\n1.4\n-99\n1.2\n",
                "station,date,q (cfs)\n\"A, b\",14 Feb 2024 1:00 PM,5\n\"A, b\",14 Feb 2024 2:00 PM,6\n"
                    + "C,14 Feb 2024 1:00 PM,1\n",
                "time,flow\n1700000000,1\n1700003600,2\n1700007200,3\n",
                "date,flow (mm)\n45000,1\n45001,2\n45002.5,3\n",
                "date,surface_velocity_ms,width_m,depth_m\n2020-01-05,1.2,4,0.5\n2020-02-05,0.8,4,0.4\n",
            ],
            ["gauges/*.csv", "catchments/*.csv"],
            (mutator, bytes, path) =>
            {
                var options = mutator.Pick(Options);
                mutator.Pick<Action>([
                    () => GaugeFile.Read("t", bytes, new([Quantity.Flow], options, 10)),
                    () =>
                        _ = TimeSeriesTable
                            .Read("t", bytes, new(WeatherField.Variables, options))
                            .Series.SelectMany(series => series.ToFields("t"))
                            .ToList(),
                    () => PlainTable.Read(path(), options),
                ])();
            }
        );

    [Fact]
    [Slow]
    public Task AgencyLayouts() =>
        Fuzz(
            [
                .. Directory
                    .GetFiles(Path.Combine(AppContext.BaseDirectory, "Reference", "cases"), "*-*")
                    .Where(file => Path.GetExtension(file) is not (".nc" or ".xls"))
                    .Order()
                    .Select(file => TextFile.Decode(File.ReadAllBytes(file))),
                "USC00000001202001TMAX  150  7\nUSC00000001202001PRCP  127  7  900 X7\n",
                "Flow (l/s) in "
                    + "2023\nDay,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
                    + "1,1,2,3,4,5,6,7,8,9,10,11,12\n31,1,,3,,5,,7,8,,10,,12\n",
                "Interval: 1 h\nMissing value: -7\n19731210/1200 5.1\n19731210/1300 -7\n",
                """{"itemCount":1,"data":[{"parameter":1001,"observations":"""
                    + """[{"time":"2026-03-02T11:00:00Z","value":2}]}]}""",
                """{"features":[{"properties":{"STATION_NUMBER":"1","DATE":"2020-01-01","DISCHARGE":3}}]}""",
                """{"data":{"water":{"observations":{"data_1day_mean":"""
                    + """[{"timestamp":"2026-03-01T23:00Z","value":5,"unitSymbol":"l/s"}]}}}}""",
            ],
            [],
            (mutator, bytes, _) =>
            {
                var quantity = mutator.Pick([Quantity.Flow, Quantity.Flow, Quantity.Precipitation, Quantity.Power]);
                GaugeFile.Read("t", bytes, new([quantity], mutator.Pick(Options), AreaKm2: 10));
            }
        );

    [Fact]
    public Task IndexFiles() =>
        Fuzz(
            [
                "1:0:d=2026030100:TMP:2 m above ground:6 hour fcst:ENS=+3\n"
                    + "2.1:500:d=2026030100:APCP:surface:0-6 hour acc fcst:\n"
                    + "2.2:500:d=2026030100:APCP:surface:0-1 day acc fcst:\n3:900:d=2026030100:HGT:surface:anl:\n",
                "{\"levtype\": \"sfc\", \"step\": \"6\", \"number\": \"3\", \"param\": \"tp\", \"_offset\": 0, "
                    + "\"_length\": 500}\n"
                    + "{\"levtype\": \"sfc\", \"step\": \"6\", \"param\": \"2t\", \"_offset\": 500, \"_length\": 70}\n",
                System.Text.Encoding.Latin1.GetString(SyntheticGrib.Rain(DateTimeOffset.UnixEpoch, 0, 6, 2).Bytes()),
            ],
            ["weather/*.idx", "weather/*.index"],
            (_, bytes, _) =>
            {
                var entries = GribFraming.IsGrib(bytes)
                    ? GribFraming.Split("i", bytes).ConvertAll(message => new ByteRange(0, message.Length))
                    : (
                        bytes is [(byte)'{', ..]
                            ? GribIndex.ParseEcmwf("i", TextFile.Decode(bytes))
                            : GribIndex.ParseNoaa("i", TextFile.Decode(bytes))
                    ).ConvertAll(entry => entry.Bytes);
                Assert.All(entries, range => Assert.InRange(range.First, 0, range.Last ?? long.MaxValue));
            }
        );

    [Fact]
    public Task ProviderReplies() =>
        Fuzz(
            [
                """{"features":[{"properties":"""
                    + """{"monitoring_location_id":"U-1","parameter_code":"00060","""
                    + "\"time\":\"2026-03-01T00:00:00+00:00\",\"value\":\"5\",\"unit_of_measure\":\"ft^3/s\""
                    + ""","qualifier":["ICE"]}}],"links":[]}""",
                """{"value":{"timeSeries":[{"sourceInfo":{"siteCode":[{"value":"1"}]}"""
                    + ""","variable":{"variableCode":[{"value":"00060"}],"options":{"option":"""
                    + """[{"optionCode":"00003"}]}},"values":[{"value":[{"value":"7","qualifiers":["P"]"""
                    + ""","dateTime":"2026-03-01T00:00:00.000"}]}]}]}}""",
                """{"meta":{"limit":2}"""
                    + ""","items":[{"dateTime":"2026-03-01T00:00:00Z","measure":"x/1-flow--i-15_min-m3_s","value":"""
                    + """[1.5,2]},{"date":"2026-03-02","measure":{"@id":"x/1-flow-m-86400-m3s"},"value":1}]}""",
                """{"count":1,"next":null,"data":"""
                    + """[{"code_station":"1","grandeur_hydro":"Q","date_obs":"2026-03-01T00:00:00Z","resultat_obs":"""
                    + """1500,"code_statut":4}]}""",
                """[{"time":"2026-03-01T10:15Z","flow_m3s":0.62,"quality":"good"},{"time":1772360000"""
                    + ""","flow_m3s":null}]""",
                "# x\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"
                    + "USGS\t1\t2026-03-01 00:00\tEST\t12\tP\n",
                "# GRDC-No.: 1\n# Unit of measure: m3/s\nYYYY-MM-DD;hh:mm; Value\n1990-01-01;--:--; 12.5\n"
                    + "1990-01-02;--:--; -999.000\n",
                "SNIRH - X\n\nDATA,RIO (01A/01H),,\n,Caudal médio diário (m3/s),FLAG,\n"
                    + "01/03/2026 00:00,1.5,(vc),\n\nDados obtidos",
                """{"latitude":47,"longitude":9,"elevation":900,"utc_offset_seconds":0,"hourly_units":"""
                    + """{"precipitation":"mm","temperature_2m":"C"},"hourly":{"time":"""
                    + """["2026-03-01T00:00","2026-03-01T01:00"],"precipitation":[0.5,null]"""
                    + ""","precipitation_member01":[1,2],"temperature_2m":[3,4]}}""",
            ],
            ["gauges/*.json", "gauges/*.txt", "gauges/*.rdb", "weather/*.json"],
            (mutator, bytes, _) =>
            {
                if (bytes.AsSpan().IndexOf("hourly"u8) >= 0)
                {
                    OpenMeteoReply
                        .Parse("r", bytes, Footprint.OfPoint(new(47, 9)))
                        .ForEach(field => field.EnsurePlausible("r"));
                }
                else
                {
                    GaugeFile.Read(
                        "r",
                        bytes,
                        new([mutator.Pick([Quantity.Flow, Quantity.Flow, Quantity.Level])], mutator.Pick(Options))
                    );
                }
            }
        );

    [Fact]
    [Slow]
    public Task Configuration() =>
        Fuzz(
            [
                .. Docs.Configurations(),
                """
                timezone: Europe/Paris
                store: postgres://u:p@localhost/d
                bus: amqp://u:p@localhost
                influx: { url: "http://localhost:8086", bucket: b }
                alerts:
                  id: low
                  sites: mill
                  when: { flow_below_q: 95, within: 8d }
                  notify: [{ email: a@example.org }, { webhook: "http://localhost/x" }]
                smtp: { from: b@example.org }
                basins:
                  - id: b
                    terrain: { area_km2: 50, latitude: 47, longitude: 9, hypsometry_m: [700, 900] }
                    weather: { provider: table, path: w.csv, columns: { time: t }, unit: mm, interval: 1d }
                    gauges: { id: g, provider: push, rating: { table: [[0.1, 0], [1, 5]] } }
                    sites:
                      - &a
                        id: mill
                        head_m: 40
                        turbines: { type: pelton, design_flow_m3s: 1, count: 2 }
                        outages: { from: 2027-08-02, to: 2027-08-07 }
                      - { <<: *a, id: other }
                """,
            ],
            [],
            (_, _, path) => Settings.Load(path())
        );

    /// <summary>The long run adds the beginnings of the real samples. A failing input is left in a file.</summary>
    private static async Task Fuzz(string[] texts, string[] samples, Action<Mutator, byte[], Func<string>> parse)
    {
        List<byte[]> seeds =
        [
            .. texts.Select(text =>
                (
                    text.StartsWith("GRIB", StringComparison.Ordinal)
                        ? System.Text.Encoding.Latin1
                        : System.Text.Encoding.UTF8
                ).GetBytes(text)
            ),
        ];
        seeds.AddRange(
            from pattern in Duration > TimeSpan.Zero ? samples : []
            from file in Directory
                .GetFiles(
                    Places.Data(Path.GetDirectoryName(pattern)!),
                    Path.GetFileName(pattern),
                    SearchOption.AllDirectories
                )
                .Order()
            select File.ReadAllBytes(file)
                .Take(file.EndsWith(".json", StringComparison.Ordinal) ? 30_000 : 3000)
                .ToArray()
        );

        using var folder = new TempFolder();
        var (mutator, watch, cases, read) = (new Mutator(1), Stopwatch.StartNew(), 0, 0);
        var faults = new Dictionary<string, string>();
        for (; cases < QuickCases || watch.Elapsed < Duration; cases++)
        {
            var bytes = mutator.Mutate(mutator.Pick(seeds));
            string Save(string path)
            {
                File.WriteAllBytes(path, bytes);
                return path;
            }

            try
            {
                await Task.Run(() => parse(mutator, bytes, () => Save(folder["case"])))
                    .WaitAsync(TimeSpan.FromMinutes(1));
                read++;
            }
            catch (InputException)
            {
                // A clean refusal.
            }
            catch (Exception error)
            {
                var where =
                    $"{error.GetType().Name} "
                    + error
                        .StackTrace?.Split('\n')
                        .FirstOrDefault(line => line.Contains("HydroStream.", StringComparison.Ordinal))
                        ?.Trim();
                faults[where] = faults.GetValueOrDefault(where)
                    ?? $"{where}: {error.Message} Input: {Save(Path.GetTempFileName())}";
            }
        }
        TestContext.Current.TestOutputHelper?.WriteLine($"{cases} cases, of which {read} were read");
        Assert.True(faults.Count == 0, string.Join('\n', faults.Values));
        Assert.InRange(read, cases / 50, cases - cases / 50);
    }
}
