using System.Numerics;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>The sparse map from one grid's cells to a basin's units.</summary>
internal sealed class AreaWeights
{
    /// <summary>With less of the basin under cells that have data, the whole field is a gap.</summary>
    private const double LeastKnownShare = 0.5;

    private readonly (int Unit, int Column, int Row, double AreaKm2)[] _shares;
    private readonly int _units;
    private readonly double _areaKm2;

    public AreaWeights(IReadOnlyList<Sample> samples, (int Column, int Row)?[] cells, int units)
    {
        _shares =
        [
            .. from i in Enumerable.Range(0, cells.Length)
            where cells[i] is not null
            group samples[i].AreaKm2 by (samples[i].Unit, Cell: cells[i].GetValueOrDefault()) into share
            select (share.Key.Unit, share.Key.Cell.Column, share.Key.Cell.Row, share.Sum()),
        ];
        (_units, _areaKm2) = (units, _shares.Sum(share => share.AreaKm2));
        var (column, row) = (_shares.Min(share => share.Column), _shares.Min(share => share.Row));
        Window = new(
            column,
            row,
            _shares.Max(share => share.Column) - column + 1,
            _shares.Max(share => share.Row) - row + 1
        );
    }

    /// <summary>The only part of the grid that need be read.</summary>
    public Window Window { get; }

    /// <summary>Each unit's mean over its cells that have data; a unit with none takes the basin's mean.</summary>
    /// <param name="values">The grid from the window's first cell on.</param>
    /// <param name="columnStride">The distance in <paramref name="values"/> from one column to the next.</param>
    /// <param name="rowStride">The same for rows.</param>
    /// <param name="convert">Into our unit; NaN for a value that means no data.</param>
    public float[] Reduce<T>(ReadOnlySpan<T> values, int columnStride, int rowStride, Func<double, double> convert)
        where T : INumberBase<T>
    {
        var units = new (double Sum, double AreaKm2)[_units];
        var (sum, knownKm2) = (0.0, 0.0);
        foreach (var (unit, column, row, areaKm2) in _shares)
        {
            var value = convert(
                double.CreateTruncating(
                    values[(column - Window.Column) * columnStride + (row - Window.Row) * rowStride]
                )
            );
            if (!double.IsNaN(value))
            {
                units[unit] = (units[unit].Sum + value * areaKm2, units[unit].AreaKm2 + areaKm2);
                (sum, knownKm2) = (sum + value * areaKm2, knownKm2 + areaKm2);
            }
        }
        return Array.ConvertAll(units, unit => (float)(
                knownKm2 < LeastKnownShare * _areaKm2 ? double.NaN
                : unit.AreaKm2 > 0 ? unit.Sum / unit.AreaKm2
                : sum / knownKm2
            ));
    }

    /// <summary>From a grid's number to our unit. Packing leaves amounts slightly below zero; well below is a code for no data.</summary>
    public static Func<double, double> Converter(Quantity variable, Unit? unit, double? scale, TimeSpan interval) =>
        raw =>
        {
            var value = (unit ?? Unit.Ours).Convert(raw * (scale ?? 1), interval);
            return variable == Quantity.Level ? value
                : variable != Quantity.Temperature
                    ? (
                        value < -0.5 ? double.NaN
                        : value < 1e-9 ? 0
                        : value
                    )
                : Tables.Numbers.IsSentinel(raw) && scale is null ? double.NaN
                : unit is null && value is > 150 and < 350 ? value - 273.15
                : value;
        };
}
