using HydroStream.Feeds;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

public sealed class ScatteredGridTests : IDisposable
{
    private static readonly Hour Run = Service.At("2026-03-01T00:00Z");

    private readonly TempFolder _folder = new();
    private readonly Triangles _grid = new();

    [Theory]
    [InlineData("rain.grib2", "icon_clat.grib2", "icon_clon.grib2")]
    [InlineData("p/TOT_PREC/r/0/s/PT000H15M.grib2", "p/CLAT/r/0/s/PT000H00M.grib2", "p/CLON/r/0/s/PT000H00M.grib2")]
    public void Triangles_TakeTheNearestCell_FromCoordinatesNearTheFile(string rain, string lats, string lons)
    {
        Save(lats, _grid.Latitudes(Run));
        Save(lons, _grid.Longitudes(Run));
        var path = Save(rain, Rain());

        var field = Assert.Single(Read(path, 47.12, -0.68));

        Assert.Equal(47.1 - 0.07, field.Values[0], 1e-4);
        Assert.Equal(Run.Start.AddMinutes(15), field.End);
        Assert.True(Assert.Single(Read(path, 46.1, -0.5)).IsGap);
        Assert.Throws<GridMissesBasinException>(() => Read(path, 47.9, 0.4));
        Assert.Throws<GridMissesBasinException>(() => Read(path, -30, 140));
    }

    [Fact]
    public void Triangles_RefuseTheCoordinatesOfAnotherGrid()
    {
        var other = new Triangles(uuidByte: 2);
        Save("clat.grib2", other.Latitudes(Run));
        Save("clon.grib2", other.Longitudes(Run));
        var path = Save("rain.grib2", Rain());

        var error = Assert.Throws<MissingCoordinatesException>(() => Read(path, 47, -0.5));

        Assert.Contains("CLAT and CLON", error.Message);
        Assert.Contains(string.Concat(Enumerable.Repeat("01", 16)), error.Message);
    }

    [Fact]
    public async Task SavedTriangles_AreReadOnceTheirCoordinatesArrive()
    {
        using var feed = new Feed($"{{ provider: grids, path: '{_folder["*.grib2"]}' }}");
        Save("rain.grib2", _grid.Field(SyntheticGrib.Rain(Run.Start, 0, 2, mm: 6)));
        Save("clat.grib2", _grid.Latitudes(Run));
        Assert.Empty(await feed.Pull(Run + 2));
        Assert.Contains("CLAT and CLON", feed.Status("weather/grids", Run + 2).Problem);

        Save("clon.grib2", _grid.Longitudes(Run));
        await feed.Pull(Run + 2);

        Feed.AssertAll(3, feed.Weather(HourRange.From(Run, 2)));
        Assert.Empty(feed.Warnings("weather/grids"));
    }

    /// <summary>The rows lie at 59.4° and 19.9° on either side of the equator, and have 4, 8, 8 and 4 cells.</summary>
    [Theory]
    [InlineData(55, 100, 1)]
    [InlineData(25, 100, 6)]
    [InlineData(-15, -10, 12)]
    [InlineData(-60, -80, 23)]
    public void ReducedGaussian_TakesTheNearestCell(double lat, double lon, int cell)
    {
        var rain = SyntheticGrib.Rain(Run.Start, 0, 1, mm: 0) with
        {
            Grid = SyntheticGrib.ReducedGaussianGrid(),
            CellValues = [.. Enumerable.Range(0, 24).Select(index => (float)index)],
        };

        Assert.Equal(cell, Read(Save("rain.grib2", rain.Bytes()), lat, lon)[0].Values[0]);
    }

    public void Dispose() => _folder.Dispose();

    private static List<WeatherField> Read(string path, double lat, double lon) =>
        new GridFileReader(Footprint.OfPoint(new GeoPoint(lat, lon)), null, new ReadOptions()).Read(path);

    private byte[] Rain() =>
        _grid.Field(SyntheticGrib.Rain(Run.Start, 0, 0.25, mm: 0), cell => cell.Lat + cell.Lon / 10);

    private string Save(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_folder[name])!);
        File.WriteAllBytes(_folder[name], bytes);
        return _folder[name];
    }
}
