namespace HydroStream.Hydrology.Terrain;

/// <summary>A patch of a unit that is small enough to take its weather from one point, in fractional cells.</summary>
internal readonly record struct Patch(int Unit, double Column, double Row, double AreaKm2);

/// <summary>The land above some river cells, cut into units at those cells and at the larger confluences.</summary>
internal sealed class Delineation
{
    private const int DefaultUnits = 20;
    private const double SmallestDefaultUnitKm2 = 2;
    private const int WantedPatches = 10_000;

    private readonly Drainage _drainage;
    private readonly List<int> _outlets;
    private readonly Dictionary<int, int> _unitOfOutlet;

    /// <param name="drainage">The terrain.</param>
    /// <param name="points">The cells of sites and gauges; each ends a unit.</param>
    /// <param name="unitAreaKm2">The usual size of a unit; null suits it to the basin.</param>
    public Delineation(Drainage drainage, IReadOnlyCollection<int> points, double? unitAreaKm2 = null)
    {
        _drainage = drainage;
        var catchment = drainage.Catchment(points);
        var basinKm2 = catchment.Sum(drainage.OwnAreaKm2);
        _outlets = Cut(
            catchment,
            [.. points],
            unitAreaKm2 ?? Math.Max(basinKm2 / DefaultUnits, SmallestDefaultUnitKm2)
        );
        _unitOfOutlet = _outlets.Index().ToDictionary(outlet => outlet.Item, outlet => outlet.Index);

        UnitCells = [.. _outlets.Select(_ => new List<int>())];
        var unitOfCell = new int[drainage.Grid.Length];
        foreach (var cell in catchment)
        {
            unitOfCell[cell] = _unitOfOutlet.TryGetValue(cell, out var unit)
                ? unit
                : unitOfCell[drainage.Flow.Downstream(cell)];
            // An outlet always belongs to its unit, so that even a unit with no counted land has a place and a height.
            if (drainage.OwnAreaKm2(cell) > 0 || _unitOfOutlet.ContainsKey(cell))
            {
                UnitCells[unitOfCell[cell]].Add(cell);
            }
        }
        Tree = new([.. Enumerable.Range(0, _outlets.Count).Select(DescribeReach)]);
    }

    public ReachTree Tree { get; }

    public IReadOnlyList<List<int>> UnitCells { get; }

    /// <summary>The unit that ends at one of the given points.</summary>
    public int UnitAt(int point) => _unitOfOutlet[point];

    /// <summary>Whether the unit may go on beyond the grid's edge or in a hole in its data.</summary>
    public bool TouchesEdge(int unit) => UnitCells[unit].Exists(_drainage.Flow.BordersNoData);

    /// <summary>Fine cells are merged and coarse ones split, so that any weather grid is sampled well and cheaply.</summary>
    public List<Patch> Patches()
    {
        var grid = _drainage.Grid;
        var cellsPerPatch = UnitCells.Sum(cells => cells.Count) / (double)WantedPatches;
        var merged = Math.Max((int)Math.Sqrt(cellsPerPatch), 1);
        var split = Math.Clamp((int)Math.Sqrt(1 / cellsPerPatch), 1, 5);
        var offsets = Enumerable.Range(0, split).Select(i => (i + 0.5) / split).ToArray();
        return
        [
            .. from unit in Enumerable.Range(0, UnitCells.Count)
            from block in UnitCells[unit].GroupBy(cell => (grid.Column(cell) / merged, grid.Row(cell) / merged))
            let column = block.Average(grid.Column)
            let row = block.Average(grid.Row)
            let areaKm2 = block.Sum(cell => grid.RowAreaKm2(grid.Row(cell))) / (split * split)
            from across in offsets
            from down in offsets
            select new Patch(unit, column + across, row + down, areaKm2),
        ];
    }

    private List<int> Cut(List<int> catchment, HashSet<int> points, double unitAreaKm2)
    {
        var (flow, areaKm2) = (_drainage.Flow, _drainage.AreaKm2);
        bool MeetsStream(int cell) =>
            areaKm2[cell] >= unitAreaKm2
            && flow.Inflows(flow.Downstream(cell)).Count(c => areaKm2[c] >= unitAreaKm2) > 1;

        var outlets = new List<int>();
        var uncutKm2 = new double[areaKm2.Length];
        foreach (var cell in Enumerable.Reverse(catchment))
        {
            uncutKm2[cell] += _drainage.OwnAreaKm2(cell);
            if (points.Contains(cell) || uncutKm2[cell] >= 2 * unitAreaKm2 || MeetsStream(cell))
            {
                outlets.Add(cell);
            }
            else
            {
                uncutKm2[flow.Downstream(cell)] += uncutKm2[cell];
            }
        }
        return outlets;
    }

    private Reach DescribeReach(int unit)
    {
        var bandsM = _drainage.ElevationM is { } elevationM
            ? ReachTree.Bands([.. UnitCells[unit].Select(cell => (double)elevationM[cell]).Order()])
            : [];
        var areaKm2 = UnitCells[unit].Sum(_drainage.OwnAreaKm2);
        var lengthM = 0.0;
        for (var cell = _outlets[unit]; _drainage.Flow.Downstream(cell) is var next and >= 0; cell = next)
        {
            lengthM += _drainage.Flow.StepM(cell);
            if (_unitOfOutlet.TryGetValue(next, out var downstream))
            {
                return new(downstream, areaKm2, lengthM, bandsM);
            }
        }
        return new(-1, areaKm2, 0, bandsM);
    }
}
