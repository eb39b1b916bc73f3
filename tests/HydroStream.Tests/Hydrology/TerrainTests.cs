using CsCheck;
using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Tests.Hydrology;

public sealed class TerrainTests
{
    [Fact]
    public void RandomTerrain_FillsToTheLowestDrainingSurface_AndEveryCellDrains() =>
        Gen.Select(Gen.Int[1, 24], Gen.Int[1, 70], Gen.Int[2, 40], Gen.Int)
            .Seeded("0000000000b2")
            .Sample(
                (width, height, levels, seed) =>
                {
                    var random = new Random(seed);
                    var (grid, elevationM) = Make(width, height, (_, _) =>
                        random.Next(40) == 0 ? float.NaN : 1 + random.Next(levels)
                    );
                    var filledM = Depressions.Fill(grid, elevationM, []);
                    Assert.Equal(FillByRelaxation(grid, elevationM), filledM);

                    var drainage = new Drainage(SteepestDescent.Route(grid, filledM, []));
                    var cells = Enumerable.Range(0, grid.Length).Where(cell => !float.IsNaN(elevationM[cell])).ToList();
                    Assert.All(cells, cell =>
                    {
                        var path = drainage.PathFrom(cell).Take(grid.Length).ToList();
                        Assert.Equal(FlowGrid.Outlet, drainage.Flow.Directions[path[^1]]);
                        Assert.True(grid.BordersNoData(elevationM, path[^1]));
                        Assert.Equal(path.Select(c => filledM[c]).OrderDescending(), path.Select(c => filledM[c]));
                    });
                    Assert.Equal(
                        cells.Count * 0.01,
                        cells.Where(cell => drainage.Flow.Downstream(cell) < 0).Sum(cell => drainage.AreaKm2[cell]),
                        1e-9
                    );
                },
                iter: 200
            );

    [Fact]
    public void Flat_GathersIntoOneRiverAlongItsMiddle()
    {
        var (grid, elevationM) = Make(7, 12, (column, row) => (column, row) == (3, 11) ? 1
            : column is 0 or 6 || row is 0 or 11 ? 9
            : 5);
        var areaKm2 = SteepestDescent.Route(grid, elevationM, []).AccumulateKm2();
        Assert.True(areaKm2[grid.Cell(3, 8)] > 4 * areaKm2[grid.Cell(1, 8)]);
    }

    [Fact]
    public void Sea_EndsRivers_ButInlandZeroIsLand()
    {
        var (grid, elevationM) = Make(9, 5, (column, row) => column >= 6 || (column, row) == (2, 2) ? 0 : 10 - column);
        Assert.Equal(15, Terminals.Sea(grid, elevationM, null).Count);
        Assert.Equal(20, Terminals.Sea(grid, elevationM, seaLevelM: 5).Count);
    }

    [Fact]
    public void MarkedSink_KeepsItsBasinOutOfTheRiver()
    {
        var (grid, elevationM) = Make(11, 30, (column, row) =>
            100 - row + 3 * Math.Abs(column - 5) - ((column, row) == (5, 9) ? 20 : 0)
        );
        double MouthKm2(List<int> sinks, out float[] filledM)
        {
            filledM = Depressions.Fill(grid, elevationM, sinks);
            return SteepestDescent.Route(grid, filledM, sinks).AccumulateKm2()[grid.Cell(5, 29)];
        }

        Assert.Equal(3.3, MouthKm2([], out var filled), 1e-9);
        var sink = Terminals.SinkNear(grid, elevationM, filled, 7.5, 8.5);
        Assert.Equal(grid.Cell(5, 9), sink);
        // The sink takes the ten rows down to its own, and the next, whose cells slope back into it.
        Assert.Equal(3.3 - 11 * 0.11, MouthKm2([sink!.Value], out _), 1e-9);
    }

    [Fact]
    public void Snapping_FindsTheRiver_AndThePublishedAreaAlongIt()
    {
        var drainage = Valley();
        Assert.Equal(new Snap(drainage.Grid.Cell(15, 30), 200), Snapping.ToRiver(drainage, 17.5, 30.5, null));
        Assert.Equal(drainage.Grid.Cell(15, 24), Snapping.ToRiver(drainage, 17.5, 30.5, 25 * 0.31)!.Cell);
    }

    [Fact]
    public void Delineation_CutsAtEveryPoint_AndLosesNoLand()
    {
        var drainage = Valley();
        var (upper, lower) = (drainage.Grid.Cell(15, 9), drainage.Grid.Cell(15, 29));
        var units = new Delineation(drainage, [upper, lower], unitAreaKm2: 100);

        Assert.Equal([3.1, 9.3], units.Tree.DrainedKm2, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(2000, units.Tree.Reaches[units.UnitAt(upper)].LinkLengthM, 1e-9);
        Assert.Equal(9.3, units.Patches().Sum(patch => patch.AreaKm2), 1e-9);
        Assert.True(new Delineation(drainage, [lower], unitAreaKm2: 0.5).Tree.Count > 6);
    }

    [Fact]
    public void Bands_AreTheMediansOfEqualAreas() =>
        Assert.Equal([100, 300, 500, 700, 900], ReachTree.Bands([0, 1000]), (a, b) => Math.Abs(a - b) < 1e-9);

    [Fact]
    public void Streams_RiseInOrderWhereEqualsMeet()
    {
        // Two brooks run south-east and south-west into one that runs south.
        var grid = new CellGrid(5, [.. Enumerable.Repeat(new CellSize(1000, 1000), 5)]);
        var directions = Enumerable.Repeat(FlowGrid.NoData, grid.Length).ToArray();
        foreach (
            var (column, row, direction) in new[]
            {
                (0, 0, 1),
                (1, 1, 1),
                (4, 0, 3),
                (3, 1, 3),
                (2, 2, 2),
                (2, 3, 2),
                (2, 4, 2),
            }
        )
        {
            directions[grid.Cell(column, row)] = (byte)direction;
        }
        var links = Streams.Trace(new(FlowGrid.Repaired(grid, directions)), 1);
        Assert.Equal([(1, 2.0), (1, 2.0), (2, 7.0)], links.Select(link => (link.StrahlerOrder, link.AreaKm2)));
    }

    [Theory]
    [InlineData("EPSG:4326", 10, 60.5, 1)]
    [InlineData("EPSG:3857", 1e6, 8_399_737.89 + 500, 1000)]
    public void Cells_HaveTheirTrueSizeOnTheGround(string crs, double west, double north, double size)
    {
        // At 60° N a degree is 55.800 km east to west and 111.412 km north to south; Web Mercator doubles lengths
        // there.
        var cell = new RasterLayout(1, 1, west, size, north, -size, new(crs)).ToCellGrid().Size(0);
        var (widthM, heightM) = size == 1 ? (55_800, 111_412) : (501.3, 500.4);
        Assert.Equal(widthM, cell.WidthM, widthM * 2e-4);
        Assert.Equal(heightM, cell.HeightM, heightM * 2e-4);
    }

    [Fact]
    public void Snapping_DoesNotCrossARidge_AndNamesTheStreamBeyondIt()
    {
        // Nine columns drain to a brook in column 5, and 51 to a river in column 10, right below the ridge.
        var (grid, elevationM) = Make(60, 40, (column, row) =>
            500 - row + 30 * Math.Abs(column - (column < 10 ? 5 : 10))
        );
        var drainage = new Drainage(SteepestDescent.Route(grid, elevationM, []), elevationM);

        var snap = Snapping.ToRiver(drainage, 8.5, 30.5, publishedKm2: null)!;

        Assert.Equal(grid.Cell(5, 30), snap.Cell);
        Assert.Equal(31 * 0.51, snap.OtherStreamKm2!.Value, tolerance: 1e-6);
    }

    [Fact]
    public void Snapping_PrefersAFarCellWithinTwoPercent_ToANearOneThatIsEightOff()
    {
        // Two streams that lie 900 m apart end with 40 cells and with 36.
        var grid = new CellGrid(10, [.. Enumerable.Repeat(new CellSize(100, 100), 40)]);
        var directions = Enumerable.Repeat(FlowGrid.NoData, grid.Length).ToArray();
        const byte South = 2;
        for (var row = 0; row < 40; row++)
        {
            directions[grid.Cell(9, row)] = South;
            directions[grid.Cell(0, row)] = row < 4 ? FlowGrid.NoData : South;
        }

        var snap = Snapping.ToRiver(new Drainage(FlowGrid.Repaired(grid, directions)), 0.5, 39.5, publishedKm2: 0.393)!;

        Assert.Equal(9, grid.Column(snap.Cell));
    }

    private static Drainage Valley()
    {
        var (grid, elevationM) = Make(31, 40, (column, row) => 500 - row + 30 * Math.Abs(column - 15));
        return new(SteepestDescent.Route(grid, elevationM, []), elevationM);
    }

    private static (CellGrid Grid, float[] ElevationM) Make(int width, int height, Func<int, int, float> elevationM)
    {
        var grid = new CellGrid(width, [.. Enumerable.Repeat(new CellSize(100, 100), height)]);
        bool IsReal(int cell) =>
            grid.Column(cell) >= 0 && grid.Column(cell) < width && grid.Row(cell) >= 0 && grid.Row(cell) < height;
        return (
            grid,
            [
                .. Enumerable
                    .Range(0, grid.Length)
                    .Select(cell => IsReal(cell) ? elevationM(grid.Column(cell), grid.Row(cell)) : float.NaN),
            ]
        );
    }

    /// <summary>Planchon and Darboux's slow method: drown everything, then let it drain.</summary>
    private static float[] FillByRelaxation(CellGrid grid, float[] elevationM)
    {
        var levelM = elevationM
            .Select((m, cell) => float.IsNaN(m) || grid.BordersNoData(elevationM, cell) ? m : float.MaxValue)
            .ToArray();
        var changed = true;
        while (changed)
        {
            changed = false;
            foreach (var cell in Enumerable.Range(0, grid.Length).Where(cell => levelM[cell] > elevationM[cell]))
            {
                var lowered = Math.Max(elevationM[cell], grid.Offsets.Min(offset => levelM[cell + offset]));
                (changed, levelM[cell]) = (changed || lowered < levelM[cell], Math.Min(lowered, levelM[cell]));
            }
        }
        return levelM;
    }
}
