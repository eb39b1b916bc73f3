using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Tests.Feeds;

public sealed class DemTileTests : IDisposable
{
    private static readonly Crs Utm32 = new("EPSG:32632");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Tiles_JoinCellForCell_AndLeaveAMissingOneEmpty()
    {
        WriteTile("a.tif", column: 4, row: 0);
        WriteTile("b.tif", column: 0, row: 0);
        WriteTile("c.tif", column: 3, row: 4);

        var dem = DownloadedTiles.Read([_folder["*.tif"]], crs: null, unit: null);

        Assert.Equal((8, 8, 500_000.0), (dem.Layout.Width, dem.Layout.Height, dem.Layout.X0));
        for (var row = 0; row < 8; row++)
        {
            for (var column = 0; column < 8; column++)
            {
                var isCovered = row < 4 || column is >= 3 and < 7;
                Assert.Equal(isCovered ? Height(column, row) : float.NaN, dem.Values[dem.Grid.Cell(column, row)]);
            }
        }
    }

    [Theory]
    [InlineData("EPSG:32632+6360", null, 30.48, false)]
    [InlineData("EPSG:32632", "ft", 30.48, false)]
    [InlineData("EPSG:32632+6360", "m", 100, false)]
    [InlineData("EPSG:2229", null, 100, true)]
    public void Heights_AreInTheUnitOfTheUser_ElseOfTheFile(string crs, string? unit, double expectedM, bool warns)
    {
        WriteTile("a.tif", column: 0, row: 0, new Crs(crs));

        var dem = TerrainFile.ReadDem(
            _folder["a.tif"],
            crs: null,
            unit is null ? null : Enum.Parse<HeightUnit>(unit, ignoreCase: true)
        );

        Assert.Equal(expectedM, dem.Values[dem.Grid.Cell(0, 0)], tolerance: 1e-3);
        Assert.Equal(warns, dem.Warning is not null);
    }

    [Fact]
    public async Task AListOfTiles_DrainsAsOne()
    {
        WriteTile("north.tif", column: 0, row: 0);
        WriteTile("south.tif", column: 0, row: 4);
        var config = _folder.Write(
            "c.yaml",
            "basins: [{ id: b, terrain: { dem: [north.tif, 'sou*.tif'], dem_unit: ft }, weather: { "
                + "provider: table, path: w.csv }, "
                + "sites: { id: s, x: 500050, y: 5199950, head_m: 5 } }]"
        );

        (await App.Run("terrain", config, "--out", _folder["out"])).Succeeded();

        var filled = TerrainFile.ReadValues(_folder["out/filled.tif"]);
        Assert.Equal(Height(3, 7) * 0.3048, filled.Values[filled.Grid.Cell(3, 7)], tolerance: 1e-3);
    }

    private static float Height(int column, int row) => 100 + column + 10 * row;

    private void WriteTile(string name, int column, int row, Crs? crs = null)
    {
        var layout = new RasterLayout(4, 4, 500_000 + 100 * column, 100, 5_200_000 - 100 * row, -100, crs ?? Utm32);
        float[] heights = [.. Enumerable.Range(0, 16).Select(cell => Height(column + cell % 4, row + cell / 4))];
        Raster.Write<float>(_folder[name], layout, heights, stride: 4, noData: -9999);
    }
}
