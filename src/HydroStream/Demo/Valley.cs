using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Demo;

/// <summary>A synthetic mountain valley: a rough bowl, carved until each slope suits the area that it drains.</summary>
internal sealed class Valley
{
    private const int Width = 220;
    private const int Height = 180;
    private const double CellM = 100;
    private const double MouthM = 480;
    private const double RoughnessM = 90;
    private const int CarvingPasses = 6;
    private const int LeastSpacingCells = 15;

    public Valley()
    {
        var layout = new RasterLayout(Width, Height, 520_000, CellM, 5_180_000, -CellM, new("EPSG:32632"));
        var grid = layout.ToCellGrid();
        var random = new Random(Seed: 7);
        var elevationM = new float[grid.Length];
        Array.Fill(elevationM, float.NaN);
        for (var row = 0; row < Height; row++)
        {
            for (var column = 0; column < Width; column++)
            {
                elevationM[grid.Cell(column, row)] = (float)(
                    BowlM(column / (double)Width, row / (double)Height) + RoughnessM * random.NextDouble()
                );
            }
        }
        Drainage = Drain(grid, elevationM);
        for (var pass = 0; pass < CarvingPasses; pass++)
        {
            Carve(Drainage, elevationM);
            Drainage = Drain(grid, elevationM);
        }
        Dem = new TerrainFile("", layout, grid, elevationM);
        MouthCell = Array.IndexOf(Drainage.AreaKm2, Drainage.AreaKm2.Where(double.IsFinite).Max());
    }

    public TerrainFile Dem { get; }

    public Drainage Drainage { get; }

    public int MouthCell { get; }

    /// <summary>Finds the river cell whose area is nearest to the one given, well away from those taken.</summary>
    public int RiverCell(double areaKm2, IReadOnlyList<int> taken)
    {
        var grid = Dem.Grid;
        bool IsFree(int cell) =>
            taken.All(other =>
                double.Hypot(grid.Column(cell) - grid.Column(other), grid.Row(cell) - grid.Row(other))
                > LeastSpacingCells
            );
        var catchment = Drainage.Catchment([MouthCell]);
        var belowEdge = catchment.Where(Drainage.Flow.BordersNoData).SelectMany(Drainage.PathFrom).ToHashSet();
        return catchment
            .Where(cell => !belowEdge.Contains(cell) && IsFree(cell))
            .MinBy(cell => Math.Abs(Drainage.AreaKm2[cell] - areaKm2));
    }

    /// <summary>A ring of ridges that falls away to the edges, with one gap in the south.</summary>
    private static double BowlM(double east, double south)
    {
        var radius = double.Hypot((east - 0.5) / 0.44, (south - 0.5) / 0.44);
        var ridge = radius < 1 ? radius * radius : 1 - (radius - 1) * 0.5;
        var gap = south > 0.5 ? Math.Exp(-Math.Pow((east - 0.5 - 0.05 * Math.Sin(9 * south)) / 0.09, 2)) : 0;
        return MouthM + 500 * (1 - south) + 1100 * ridge * (1 - gap);
    }

    private static Drainage Drain(CellGrid grid, float[] elevationM)
    {
        elevationM = Depressions.Fill(grid, elevationM, []);
        return new Drainage(SteepestDescent.Route(grid, elevationM, []), elevationM);
    }

    /// <summary>Flint's law: the slope falls with a power of the drained area.</summary>
    private static void Carve(Drainage drainage, float[] elevationM)
    {
        var upstreamFirst = new List<int>();
        drainage.Flow.VisitUpstreamFirst(upstreamFirst.Add);
        foreach (var cell in Enumerable.Reverse(upstreamFirst).Where(cell => drainage.Flow.Downstream(cell) >= 0))
        {
            var slope = Math.Min(0.2 * Math.Pow(drainage.AreaKm2[cell], -0.42), 0.6);
            elevationM[cell] = (float)(elevationM[drainage.Flow.Downstream(cell)] + slope * drainage.Flow.StepM(cell));
        }
    }
}
