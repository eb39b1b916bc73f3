using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Demo;

/// <summary>A synthetic mountain valley: a rough bowl, carved until each slope suits the water that runs over it.</summary>
internal sealed class Valley
{
    private const int Width = 220,
        Height = 180;
    private const double CellM = 100,
        MouthM = 480;

    public Valley()
    {
        var layout = new RasterLayout(Width, Height, 520_000, CellM, 5_180_000, -CellM, new("EPSG:32632"));
        var grid = layout.ToCellGrid();
        var (random, elevationM) = (new Random(7), new float[grid.Length]);
        Array.Fill(elevationM, float.NaN);
        for (var row = 0; row < Height; row++)
        {
            for (var column = 0; column < Width; column++)
            {
                elevationM[grid.Cell(column, row)] = (float)(
                    BowlM(column / (double)Width, row / (double)Height) + 90 * random.NextDouble()
                );
            }
        }
        Drainage = Drain(grid, elevationM);
        for (var pass = 0; pass < 6; pass++)
        {
            Carve(Drainage, elevationM);
            Drainage = Drain(grid, elevationM);
        }
        Dem = new("", layout, grid, elevationM);
        MouthCell = Array.IndexOf(Drainage.AreaKm2, Drainage.AreaKm2.Where(double.IsFinite).Max());
    }

    public TerrainFile Dem { get; }

    public Drainage Drainage { get; }

    public int MouthCell { get; }

    /// <summary>The cell of the valley's rivers that drains most nearly an area, well away from those already taken.</summary>
    public int RiverCell(double areaKm2, IReadOnlyList<int> taken)
    {
        var grid = Dem.Grid;
        bool IsFree(int cell) =>
            taken.All(other =>
                double.Hypot(grid.Column(cell) - grid.Column(other), grid.Row(cell) - grid.Row(other)) > 15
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
        return new(SteepestDescent.Route(grid, elevationM, []), elevationM);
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
