using HydroStream.Configuration;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Pipeline;

public sealed class WeatherKindTests
{
    private const string Stations = "path: r.csv, stations: [{ id: w, lat: 47, lon: 0 }]";

    [Theory]
    [InlineData("provider: table, path: w.csv", false)]
    [InlineData("provider: table, path: w.csv, kind: reanalysis", true)]
    [InlineData("provider: grids, path: w.nc, kind: measured", false)]
    [InlineData("provider: open-meteo, role: observed", true)]
    [InlineData("provider: gfs", true)]
    [InlineData($"provider: rain-gauges, {Stations}", false)]
    public void ASource_KnowsItsKind(string keys, bool isModelled)
    {
        using var feed = new Feed($"{{ {keys} }}");

        Assert.Equal(isModelled, Settings.Load(feed.Config).Basins[0].Sources[0].IsModelled);
    }

    [Theory]
    [InlineData("provider: open-meteo, kind: measured", "is not measured")]
    [InlineData("provider: table, path: w.csv, role: forecast, kind: measured", "is not measured")]
    [InlineData($"provider: rain-gauges, {Stations}, kind: reanalysis", "always measured")]
    [InlineData("provider: table, path: w.csv, kind: era5", "reanalysis")]
    public void AKindThatCannotBe_IsRefused(string keys, string cause)
    {
        using var feed = new Feed($"{{ {keys} }}");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Settings.Load(feed.Config)).Message);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", kind: reanalysis", false)]
    [InlineData(", kind: measured", false)]
    public async Task ATableSavedFromOpenMeteo_GetsAdvice_UntilItsKindIsGiven(string kind, bool isAdvised)
    {
        using var feed = new Feed($"{{ provider: table, path: w.csv, timezone: UTC{kind} }}");
        feed.Folder.Write(
            "w.csv",
            "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
                + "47.0,-0.5,1500.0,0,GMT,GMT\n\ntime,precipitation (mm),temperature_2m (°C)\n"
                + "2026-03-01T00:00,0.1,2.0\n2026-03-01T01:00,0.2,2.5\n2026-03-01T02:00,0.0,2.1\n"
        );
        await feed.Pull(Service.At("2026-03-02T00:00Z"));
        Assert.Contains(0.2f, feed.Weather(HourRange.From(Service.At("2026-03-01T00:00Z"), 2)));

        var warnings = feed.Warnings("weather/table");
        Assert.Equal(isAdvised, warnings.Any(warning => warning.Contains("`kind: reanalysis`")));
    }

    [Theory]
    [InlineData("ERA5-Land hourly", "ERA5")]
    [InlineData("made by grib_to_netcdf-2.23.0", "an ECMWF model")]
    [InlineData("Radar composite", null)]
    public void ANetCdfFile_IsKnownByItsDescription(string title, string? origin)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["w.nc"], ClassicNetCdfWithTitle(title));

        Assert.Equal(origin, ModelledOrigin.Of(folder["w.nc"]));
    }

    /// <summary>A synthetic file with no dimensions or variables, and one global attribute of text.</summary>
    private static byte[] ClassicNetCdfWithTitle(string title)
    {
        static byte[] Words(params byte[] values) => [.. values.SelectMany(value => new byte[] { 0, 0, 0, value })];
        static byte[] Text(string text) =>
            [.. Words((byte)text.Length), .. text.Select(letter => (byte)letter), .. new byte[-text.Length & 3]];

        return [.. "CDF"u8, 1, .. Words(0, 0, 0, 12, 1), .. Text("title"), .. Words(2), .. Text(title), .. Words(0, 0)];
    }
}
