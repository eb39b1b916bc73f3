using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Planning.Prospecting;

/// <summary>Finds the places whose catchment on the DEM may not be their real one.</summary>
internal sealed class CatchmentDoubts
{
    /// <summary>A filled depression this deep and wide is a closed basin, and no dam of noise across a gorge.</summary>
    private const double ClosedBasinDepthM = 30;
    private const double ClosedBasinKm2 = 0.3;

    /// <summary>A smaller share of a catchment changes its flow by less than the flow's own error.</summary>
    private const double NotableShare = 0.05;

    /// <summary>
    /// An edge that follows a divide gathers no water. One that cuts a valley gathers this many cells.
    /// </summary>
    private const int CellsOfCutValley = 10;

    private readonly RoutedTerrain _land;
    private readonly double[] _closedKm2;
    private readonly double[] _edgeCells;
    private readonly double[] _cuts;

    public CatchmentDoubts(RoutedTerrain land)
    {
        var drainage = land.Drainage;
        _land = land;
        var closedBasins = ClosedBasins(land);
        _closedKm2 = AreaBehind([.. closedBasins.SelectMany(cells => cells)], land);
        Sinks = closedBasins.ConvertAll(cells => land.File.CellCentre(cells.MinBy(cell => land.File.Values[cell])));

        bool IsOnEdge(int cell) => drainage.OwnAreaKm2(cell) > 0 && drainage.Flow.BordersNoData(cell);

        bool CutsValley(int cell) =>
            IsOnEdge(cell) && drainage.AreaKm2[cell] >= CellsOfCutValley * drainage.OwnAreaKm2(cell);

        _edgeCells = drainage.Accumulate(cell => IsOnEdge(cell) ? 1 : 0);
        _cuts = drainage.Accumulate(cell => CutsValley(cell) ? 1 : 0);
    }

    /// <summary>The lowest point of each closed basin, in the DEM's coordinates.</summary>
    public List<MapPoint> Sinks { get; }

    public bool TouchesEdge(int cell) => _edgeCells[cell] > 0;

    /// <summary>Why the flow at a cell is in doubt; null if it is not.</summary>
    public string? At(int cell)
    {
        var areaKm2 = _land.Drainage.AreaKm2[cell];
        if (_closedKm2[cell] >= NotableShare * areaKm2)
        {
            return $"{100 * _closedKm2[cell] / areaKm2:0} % of its catchment drains to a closed basin";
        }

        return _cuts[cell] > 0 ? "the DEM's edge cuts its catchment" : null;
    }

    /// <summary>For each cell, the land above it whose water passes through a closed basin.</summary>
    private static double[] AreaBehind(HashSet<int> closedCells, RoutedTerrain land)
    {
        var drainage = land.Drainage;
        var closedKm2 = new double[drainage.Grid.Length];
        drainage.Flow.VisitUpstreamFirst(cell =>
        {
            closedKm2[cell] = closedCells.Contains(cell) ? drainage.AreaKm2[cell] : closedKm2[cell];
            if (drainage.Flow.Downstream(cell) is >= 0 and var next)
            {
                closedKm2[next] += closedKm2[cell];
            }
        });
        return closedKm2;
    }

    private static List<List<int>> ClosedBasins(RoutedTerrain land)
    {
        var grid = land.File.Grid;
        var filledM = land.FilledM ?? land.File.Values;

        float DepthM(int cell) => filledM[cell] - land.File.Values[cell];

        HashSet<int> seen = [];
        List<List<int>> closed = [];
        foreach (
            var deep in Enumerable
                .Range(0, grid.Length)
                .Where(cell => DepthM(cell) >= ClosedBasinDepthM && !seen.Contains(cell))
        )
        {
            var depression = grid.FloodFill([deep], cell => DepthM(cell) > 0);
            seen.UnionWith(depression);
            if (depression.Count * grid.RowAreaKm2(grid.Row(deep)) >= ClosedBasinKm2)
            {
                closed.Add([.. depression]);
            }
        }

        return closed;
    }
}
