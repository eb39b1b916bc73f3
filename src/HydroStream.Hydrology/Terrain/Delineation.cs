namespace HydroStream.Hydrology.Terrain;

/// <summary>A part of a unit small enough to take its weather from one point, given in fractional cells.</summary>
internal readonly record struct Patch(int Unit, double Column, double Row, double AreaKm2);

/// <summary>The land above some river cells, divided into units at those cells and at the larger confluences.</summary>
internal sealed class Delineation
{
    private const int DefaultUnitCount = 20;
    private const double MinDefaultUnitKm2 = 2;
    private const int WantedPatchCount = 10_000;
    private const int MaxPatchesPerCellSide = 5;

    private readonly Drainage _drainage;
    private readonly List<int> _outlets;
    private readonly Dictionary<int, int> _unitOfOutlet;

    /// <param name="drainage">The terrain.</param>
    /// <param name="points">The cells of sites and gauges. Each becomes the outlet of a unit.</param>
    /// <param name="unitAreaKm2">The usual size of a unit; null chooses one that suits the basin.</param>
    public Delineation(Drainage drainage, IReadOnlyCollection<int> points, double? unitAreaKm2 = null)
    {
        _drainage = drainage;
        var catchment = drainage.Catchment(points);
        var basinKm2 = catchment.Sum(drainage.OwnAreaKm2);
        var defaultUnitKm2 = Math.Max(basinKm2 / DefaultUnitCount, MinDefaultUnitKm2);

        _outlets = ChooseOutlets(catchment, [.. points], unitAreaKm2 ?? defaultUnitKm2);
        _unitOfOutlet = _outlets.Index().ToDictionary(outlet => outlet.Item, outlet => outlet.Index);
        UnitCells = GroupCellsByUnit(catchment);
        Tree = new ReachTree([.. Enumerable.Range(0, _outlets.Count).Select(DescribeReach)]);
    }

    public ReachTree Tree { get; }

    public IReadOnlyList<List<int>> UnitCells { get; }

    /// <summary>The unit whose outlet is one of the points given to the constructor.</summary>
    public int UnitAt(int point) => _unitOfOutlet[point];

    /// <summary>Whether the unit may continue beyond the grid's edge or into a hole in its data.</summary>
    public bool TouchesEdge(int unit) => UnitCells[unit].Exists(_drainage.Flow.BordersNoData);

    /// <summary>Merges fine cells and splits coarse ones, so any weather grid is sampled well and cheaply.</summary>
    public List<Patch> Patches()
    {
        var grid = _drainage.Grid;
        var cellsPerPatch = UnitCells.Sum(cells => cells.Count) / (double)WantedPatchCount;
        var cellsPerSide = Math.Max((int)Math.Sqrt(cellsPerPatch), 1);
        var patchesPerSide = Math.Clamp((int)Math.Sqrt(1 / cellsPerPatch), 1, MaxPatchesPerCellSide);

        var patches = new List<Patch>();
        foreach (var (unit, cells) in UnitCells.Index())
        {
            var blocks = cells.GroupBy(cell => (grid.Column(cell) / cellsPerSide, grid.Row(cell) / cellsPerSide));
            foreach (var block in blocks)
            {
                patches.AddRange(SplitIntoPatches(unit, [.. block], patchesPerSide));
            }
        }
        return patches;
    }

    private IEnumerable<Patch> SplitIntoPatches(int unit, int[] cells, int patchesPerSide)
    {
        var grid = _drainage.Grid;
        var column = cells.Average(grid.Column);
        var row = cells.Average(grid.Row);
        var patchKm2 = cells.Sum(cell => grid.RowAreaKm2(grid.Row(cell))) / (patchesPerSide * patchesPerSide);
        for (var across = 0; across < patchesPerSide; across++)
        {
            for (var down = 0; down < patchesPerSide; down++)
            {
                var patchColumn = column + (across + 0.5) / patchesPerSide;
                var patchRow = row + (down + 0.5) / patchesPerSide;
                yield return new Patch(unit, patchColumn, patchRow, patchKm2);
            }
        }
    }

    /// <summary>Works downstream, and ends a unit at a point, at twice the usual area, or above a confluence.</summary>
    private List<int> ChooseOutlets(List<int> catchment, HashSet<int> points, double unitAreaKm2)
    {
        var flow = _drainage.Flow;
        var areaKm2 = _drainage.AreaKm2;

        bool IsLarge(int cell) => areaKm2[cell] >= unitAreaKm2;
        bool JoinsLargeStream(int cell) => IsLarge(cell) && flow.Inflows(flow.Downstream(cell)).Count(IsLarge) > 1;

        var outlets = new List<int>();
        var unassignedKm2 = new double[areaKm2.Length];
        foreach (var cell in Enumerable.Reverse(catchment))
        {
            unassignedKm2[cell] += _drainage.OwnAreaKm2(cell);
            if (points.Contains(cell) || unassignedKm2[cell] >= 2 * unitAreaKm2 || JoinsLargeStream(cell))
            {
                outlets.Add(cell);
            }
            else
            {
                unassignedKm2[flow.Downstream(cell)] += unassignedKm2[cell];
            }
        }
        return outlets;
    }

    private List<int>[] GroupCellsByUnit(List<int> catchment)
    {
        List<int>[] unitCells = [.. _outlets.Select(_ => new List<int>())];
        var unitOfCell = new int[_drainage.Grid.Length];
        foreach (var cell in catchment)
        {
            var isOutlet = _unitOfOutlet.TryGetValue(cell, out var outletUnit);
            var unit = isOutlet ? outletUnit : unitOfCell[_drainage.Flow.Downstream(cell)];
            unitOfCell[cell] = unit;

            // An outlet is always listed, so that even a unit with no counted land has a position and an elevation.
            if (isOutlet || _drainage.OwnAreaKm2(cell) > 0)
            {
                unitCells[unit].Add(cell);
            }
        }
        return unitCells;
    }

    private Reach DescribeReach(int unit)
    {
        var bandsM = ElevationBandsM(unit);
        var areaKm2 = UnitCells[unit].Sum(_drainage.OwnAreaKm2);

        var linkLengthM = 0.0;
        var previous = _outlets[unit];
        foreach (var cell in _drainage.PathFrom(_outlets[unit]).Skip(1))
        {
            linkLengthM += _drainage.Flow.StepM(previous);
            if (_unitOfOutlet.TryGetValue(cell, out var downstreamUnit))
            {
                return new Reach(downstreamUnit, areaKm2, linkLengthM, bandsM);
            }
            previous = cell;
        }
        return new Reach(Downstream: -1, areaKm2, LinkLengthM: 0, bandsM);
    }

    private double[] ElevationBandsM(int unit)
    {
        var elevationM = _drainage.ElevationM;
        if (elevationM is null)
        {
            return [];
        }
        return ReachTree.Bands([.. UnitCells[unit].Select(cell => (double)elevationM[cell]).Order()]);
    }
}
