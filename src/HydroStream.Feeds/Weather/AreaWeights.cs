using System.Numerics;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>How much of each of a basin's units lies under each cell of one grid, for taking areal means.</summary>
internal sealed class AreaWeights
{
    /// <summary>With less of the basin than this under cells that have data, the whole field is a gap.</summary>
    private const double MinShareWithData = 0.5;

    private readonly Overlap[] _overlaps;
    private readonly int _unitCount;
    private readonly double _totalAreaKm2;

    /// <param name="samples">Points all over the basin.</param>
    /// <param name="cells">The cell over each sample, or null for a sample off the grid.</param>
    /// <param name="unitCount">The number of the basin's units.</param>
    public AreaWeights(IReadOnlyList<AreaSample> samples, CellIndex?[] cells, int unitCount)
    {
        _overlaps = SumOverlaps(samples, cells);
        _unitCount = unitCount;
        _totalAreaKm2 = _overlaps.Sum(overlap => overlap.AreaKm2);

        var firstColumn = _overlaps.Min(overlap => overlap.Cell.Column);
        var lastColumn = _overlaps.Max(overlap => overlap.Cell.Column);
        var firstRow = _overlaps.Min(overlap => overlap.Cell.Row);
        var lastRow = _overlaps.Max(overlap => overlap.Cell.Row);
        Window = new RasterWindow(firstColumn, firstRow, lastColumn - firstColumn + 1, lastRow - firstRow + 1);
    }

    /// <summary>The only part of the grid that needs to be read.</summary>
    public RasterWindow Window { get; }

    /// <summary>Gives each unit's mean over its cells that have data. A unit with none takes the basin's.</summary>
    /// <param name="values">The grid from the window's first cell on.</param>
    /// <param name="columnStride">The distance in <paramref name="values"/> from one column to the next.</param>
    /// <param name="rowStride">The distance from one row to the next.</param>
    /// <param name="convert">Converts a value to our unit, or to NaN if it means no data.</param>
    public float[] UnitMeans<T>(ReadOnlySpan<T> values, int columnStride, int rowStride, Func<double, double> convert)
        where T : INumberBase<T>
    {
        var units = new WeightedSum[_unitCount];
        var basin = default(WeightedSum);
        foreach (var (unit, cell, areaKm2) in _overlaps)
        {
            var index = (cell.Column - Window.Column) * columnStride + (cell.Row - Window.Row) * rowStride;
            var value = convert(double.CreateTruncating(values[index]));
            if (!double.IsNaN(value))
            {
                units[unit] = units[unit].Plus(value, areaKm2);
                basin = basin.Plus(value, areaKm2);
            }
        }

        var means = new float[_unitCount];
        if (basin.AreaKm2 < MinShareWithData * _totalAreaKm2)
        {
            Array.Fill(means, float.NaN);
            return means;
        }
        for (var unit = 0; unit < means.Length; unit++)
        {
            var hasData = units[unit].AreaKm2 > 0;
            means[unit] = (float)(hasData ? units[unit].Mean : basin.Mean);
        }
        return means;
    }

    private static Overlap[] SumOverlaps(IReadOnlyList<AreaSample> samples, CellIndex?[] cells)
    {
        var areasKm2 = new OrderedDictionary<(int Unit, CellIndex Cell), double>();
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i] is { } cell)
            {
                var key = (samples[i].Unit, cell);
                areasKm2[key] = areasKm2.GetValueOrDefault(key) + samples[i].AreaKm2;
            }
        }
        return [.. areasKm2.Select(entry => new Overlap(entry.Key.Unit, entry.Key.Cell, entry.Value))];
    }

    private readonly record struct Overlap(int Unit, CellIndex Cell, double AreaKm2);

    private readonly record struct WeightedSum(double Sum, double AreaKm2)
    {
        public double Mean => Sum / AreaKm2;

        public WeightedSum Plus(double value, double areaKm2) => new(Sum + value * areaKm2, AreaKm2 + areaKm2);
    }
}
