using HydroStream.Feeds;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

public sealed class GridTests : IDisposable
{
    private static readonly Footprint TwoUnits = new(
        [new(0, new(46.1, 9.1), 3), new(0, new(46.1, 10.1), 1), new(1, new(45.1, 10.1), 2)],
        null
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void GeoTiff_IsWeightedByArea_AndMissingCellsAreLeftOut()
    {
        var path = _folder["rain_202405011300.tif"];
        Raster.Write<float>(path, new(2, 2, 9, 1, 47, -1, Crs.Wgs84), [10, 50, 7, -99], 2, -99);
        var field = Assert.Single(
            new GridFileReader(
                TwoUnits,
                Quantity.Precipitation,
                new()
                {
                    TimeFromName = "yyyyMMddHHmm",
                    Stamp = IntervalEdge.End,
                    Scale = 0.1,
                }
            ).Read(path)
        );

        Assert.Equal(("2024-05-01T12:00:00Z", "2024-05-01T13:00:00Z"), (field.Start.ToIso(), field.End.ToIso()));
        Assert.Equal([2f, 2f], field.Values);
    }

    [Fact]
    public void NetCdf_ReadsUnitsAndAxesInAnyOrder()
    {
        var path = _folder["weather.nc"];
        NetCdf.Write(
            path,
            new("lon", "degrees_east", ["lon"], [9, 10]),
            new("lat", "degrees_north", ["lat"], [45, 46]),
            new("time", "minutes since 2024-5-1 0:0:0", ["time"], [0, 180]),
            new("pr", "kg m-2 s-1", ["lon", "lat", "time"], [0, 0, 1e-3, 0, 2e-3, 0, 1e-3, 0]),
            new("tas", "K", ["time", "lat", "lon"], [273.15, 273.15, 273.15, 273.15, 279.15, 279.15, 279.15, 279.15])
        );
        var fields = new GridFileReader(TwoUnits, null, new()).Read(path).ToLookup(field => field.Variable);

        Assert.Equal([3.6f, 7.2f], HourlyWeather.Resample([.. fields[Quantity.Precipitation]]).Values[..2], (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
        Assert.Equal(
            [1f, 3f, 5f, 6f],
            HourlyWeather.Resample([.. fields[Quantity.Temperature]]).Values.Where((_, i) => i % 2 == 0),
            (a, b) => Math.Abs(a - b) < 1e-3
        );
    }

    [Fact]
    public void NetCdf_MeteoSwissGrid_IsPlacedByItsOwnLatitudes()
    {
        // gdalmdiminfo's values for the cell at E 2749500, N 1244500.
        var fields = new GridFileReader(
            Footprint.OfPoint(new Crs("EPSG:2056").ToLatLon([(2749500, 1244500)])[0]),
            null,
            new()
        ).Read(Places.Data("catchments/sitter/gridded_precip.nc"));
        Assert.Equal(["1962-01-01", "1962-01-02", "1962-01-03"], fields.Select(field => $"{field.Start:yyyy-MM-dd}"));
        Assert.Equal([32.3216f, 16.44f, 0.2012f], fields.Select(field => field.Values[0]), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
    }

    [Fact]
    public void ClassicNetCdf_CutShort_IsRefused()
    {
        var (whole, cut) = (File.ReadAllBytes(Places.Data("weather/era5.davos.202001.packed.nc")), _folder["cut.nc"]);
        File.WriteAllBytes(cut, whole[..^64]);
        Assert.Contains("cut short", Assert.Throws<InputException>(() => new NetCdf(cut)).Message);
    }

    [Fact]
    public void NetCdf_TotalOfARun_IsSeparated()
    {
        var path = _folder["run.nc"];
        NetCdf.Write(
            path,
            new("reftime", "days since 1700-01-01", ["reftime"], [118_459]),
            new("time", "hours since 2024-05-01 06", ["time"], [0, 6, 12]),
            new("lat", "degrees_north", ["lat"], [47]),
            new("lon", "degrees_east", ["lon"], [9]),
            new("precipitation_acc", "mm", ["time", "lat", "lon"], [6, 6, 18])
        );
        var hourly = HourlyWeather.Resample(new GridFileReader(Footprint.OfPoint(new(47, 9)), null, new()).Read(path));

        Assert.Equal(Service.At("2024-05-01T00:00Z"), hourly.Range.Start);
        Assert.Equal([1, 0, 2], hourly.Values.Where((_, hour) => hour % 6 == 0));
    }

    [Fact]
    public void ImpossibleValue_IsRefusedWithTheCure()
    {
        var path = _folder["20240501.tif"];
        Raster.Write<float>(path, new(2, 2, 9, 1, 47, -1, Crs.Wgs84), [65535, 65535, 65535, 65535], 2, -99);
        Assert.Contains(
            "`scale:`",
            Assert
                .Throws<InputException>(() =>
                    new GridFileReader(TwoUnits, Quantity.Precipitation, new() { TimeFromName = "yyyyMMdd" }).Read(path)
                )
                .Message
        );
    }

    [Fact]
    public void QuarterHours_MakeAnHourOnlyWhenAllAreThere()
    {
        var quarters = Enumerable
            .Range(0, 7)
            .Select(i => DateTimeOffset.UnixEpoch.AddMinutes(15 * i))
            .Select(start => new WeatherField(Quantity.Precipitation, start, start.AddMinutes(15), [0.5f]));
        Assert.Equal([2, float.NaN], HourlyWeather.Resample([.. quarters]).Values);
    }

    [Theory]
    [InlineData("Esri", 4f, 0f)]
    [InlineData("Clockwise", 5f, 0f)]
    [InlineData("Ldd", 2f, 5f)]
    public void FlowDirections_ReadInEachEncoding(string encoding, float south, float outlet)
    {
        Raster.Write<float>(
            _folder["d8.tif"],
            new(1, 3, 500_000, 1000, 5_000_000, -1000, new("EPSG:32632")),
            [south, south, outlet],
            1,
            -9999
        );
        var (file, flow) = TerrainFile.ReadDirections(_folder["d8.tif"], null, Enum.Parse<DirectionEncoding>(encoding));
        Assert.Equal(3, flow.AccumulateKm2()[file.Grid.Cell(0, 2)], 1e-9);
    }
}
