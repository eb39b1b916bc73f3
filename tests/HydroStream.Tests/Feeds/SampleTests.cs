using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Feeds;

/// <summary>Providers' real files against values decoded by other programs.</summary>
public sealed class SampleTests
{
    [Fact]
    [Slow]
    public void Grib_GivesEveryExpectedValue_AndNoOtherField()
    {
        var rows = Csv.Load(Places.Data("weather/expected.csv")).Where(row => !row.Text("file").Contains("aswdir"));
        foreach (var point in rows.GroupBy(row => (File: row.Text("file"), At: new GeoPoint(row["lat"], row["lon"]))))
        {
            var fields = Read(point.Key.File, point.Key.At);
            var wanted = point.Where(row => row.Text("short_name") is "tp" or "2t").ToList();
            Assert.Equal(
                wanted.Select(row => row.Text("short_name")).Distinct().Order(),
                fields.Select(f => f.Variable == Quantity.Temperature ? "2t" : "tp").Distinct().Order()
            );
            Assert.All(wanted, row =>
            {
                var expected = row.Text("units") switch
                {
                    "K" => row["value"] - 273.15,
                    "m" => row["value"] * 1000,
                    _ => row["value"],
                };
                Assert.Contains(fields, field =>
                    field.Start == row.Time("run_utc").AddMinutes(row["start_min"])
                    && field.End == row.Time("run_utc").AddMinutes(row["end_min"])
                    && (double.IsNaN(expected) ? field.IsGap : Math.Abs(field.Values[0] - expected) < 0.006)
                );
            });
        }
        Assert.Equal(
            Read("dwd-cosmo-d2.2020103112.012.tot_prec.grib2", new(52, 6))[0].Values,
            Read("dwd-cosmo-d2.2020103112.012.tot_prec.grib2.bz2", new(52, 6))[0].Values
        );
    }

    [Fact]
    public void NetCdfAndOpenMeteo_GiveTheExpectedSeries() =>
        Assert.All(Csv.Load(Places.Data("weather/expected-series.csv")), row =>
        {
            var (rain, scale, offset) = (
                row.Text("variable") is "tp" or "precipitation",
                row.Text("units") == "m" ? 1000 : 1,
                row.Text("units") == "K" ? -273.15 : 0
            );
            var fields = Read(row.Text("file"), new(row["lat"], row["lon"]))
                .FindAll(field => field.Variable == (rain ? Quantity.Precipitation : Quantity.Temperature));
            var peak = fields.MaxBy(field => field.Values[0])!;

            Assert.Equal(
                (row["count"], row.Time("first_utc"), row.Time("last_utc"), row.Time("max_utc")),
                (fields.Count, fields[0].End, fields[^1].End, peak.End)
            );
            Assert.All(fields, field => Assert.Equal(rain ? 1 : 0, (field.End - field.Start).TotalHours));
            Assert.Equal(row["max_value"] * scale + offset, peak.Values[0], 1e-3);
            Assert.True(!rain || Math.Abs(row["sum_over_time"] * scale - fields.Sum(field => field.Values[0])) < 1e-2);
        });

    [Fact]
    public void Indexes_GiveTheExpectedByteRanges()
    {
        foreach (var file in Csv.Load(Places.Data("weather/index/expected.csv")).GroupBy(row => row.Text("file")))
        {
            var text = File.ReadAllText(Places.Data($"weather/index/{file.Key}"));
            var entries = file.Key.EndsWith("idx", StringComparison.Ordinal)
                ? GribIndex.ParseNoaa("x", text)
                : GribIndex.ParseEcmwf("x", text);
            Assert.Equal(
                file.Select(row => ((long)row["first_byte"], (long?)row["last_byte"])).Order(),
                entries
                    .Where(entry => entry.Variable != Quantity.Level)
                    .Select(entry => (entry.Bytes.First, entry.Bytes.Last))
                    .Order()
            );
        }
    }

    [Fact]
    public void Gauges_GiveTheExpectedRows() => Assert.All(Csv.Load(Places.Data("gauges/expected.csv")), row =>
        {
            var readings = Gauge($"gauges/{row.Text("file")}")
                .Where(series => series.Station == row.Text("site"))
                .SelectMany(series => series.Readings)
                .ToList();
            var usable = readings.FindAll(reading => !double.IsNaN(reading.Value));
            Assert.Equal((row["rows"], row["usable"]), (readings.Count, usable.Count));
            if (readings.Count > 0)
            {
                Assert.StartsWith(row.Text("first"), readings[0].Start.ToIso());
                Assert.StartsWith(row.Text("last"), readings[^1].Start.ToIso());
                Assert.Equal(row["first_m3s"], usable[0].Value, 1e-6);
                Assert.Equal(row["max_m3s"], usable.Max(reading => reading.Value), 1e-6);
            }
        });

    [Fact]
    public void Gauges_KeepTheirFlags()
    {
        var flags = Gauge("gauges/usgs-legacy-iv.01542500.ice.json")[0]
            .Readings.CountBy(reading => reading.Quality)
            .ToDictionary();
        Assert.Equal((39, 7), (flags[Quality.Ice], flags[Quality.Estimated]));
        Assert.Equal(
            Enumerable.Range(1, 33),
            Gauge("gauges/grdc.layout-only.SYNTHETIC_Q_Day.Cmd.txt")[0].Readings.Select(reading => (int)reading.Value)
        );
    }

    [Theory]
    [InlineData("weather", "dwd-icon-global.2021112018.000.tot_prec.icosahedral.grib2", "icosahedral")]
    [InlineData("weather", "dwd-cosmo-de.2018011803.006.aswdir_s.15min.grib2", "radiation")]
    [InlineData("weather", "open-meteo.error-400.json", "Cannot initialize")]
    [InlineData("gauge", "ea-flood-monitoring.station-1491TH.json", "no flow")]
    [InlineData("gauge", "snirh.3N1.groundwater-depth.csv", "groundwater")]
    [InlineData("gauge", "usgs-ogc.error-time-envelope.json", "1100 day")]
    public async Task WhatHoldsNothingOfUse_IsRefusedWithItsCause(string kind, string file, string cause) =>
        (
            await App.Run([
                "read",
                kind,
                .. kind == "gauge"
                    ? [Places.Data($"gauges/{file}")]
                    : new[] { Places.Data($"weather/{file}"), "--at", "50,10" },
            ])
        ).Refused(cause);

    [Fact]
    public void PrintedSheets_LoadUnedited()
    {
        static IReadOnlyList<Reading> Sheet(string name, params string[] unit) =>
            Gauge($"../reference/studies/{name}_monthly_as_printed.csv", new() { Unit = unit })[0].Readings;

        // The study's mean without 1995, which it reckons with 28 days in every February.
        Assert.Equal(
            4.72,
            Sheet("koga", "million m3").Where(month => month.Start.Year != 1995).Average(month => month.Value),
            0.01
        );
        Assert.Equal(
            4.93e6 / (31 * 86400),
            Sheet("namkhek_091603").Single(month => $"{month.Start:yyyy-MM}" == "1968-01").Value,
            1e-9
        );
        Assert.Equal("2012-04-01T00:00:00Z", Sheet("namkhek_n24")[^1].End.ToIso());
    }

    private static List<WeatherField> Read(string file, GeoPoint at) =>
        new GridFileReader(Footprint.OfPoint(at), null, new()).Read(Places.Data($"weather/{file}"));

    private static IReadOnlyList<HydroStream.Feeds.Tables.TableSeries> Gauge(
        string file,
        ReadOptions? options = null
    ) => GaugeFile.Read(file, File.ReadAllBytes(Places.Data(file)), new([Quantity.Flow], options ?? new())).Series;
}
