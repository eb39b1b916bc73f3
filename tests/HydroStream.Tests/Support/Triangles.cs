namespace HydroStream.Tests.Support;

/// <summary>
/// A grid in the DWD's manner, whose messages hold no coordinates. Its cells lie 0.1° apart in a square from 46° N,
/// 1.5° W, in no order, and the corner beyond 47.55° N and 0.05° E is cut off.
/// </summary>
internal sealed class Triangles(byte uuidByte = 1)
{
    private readonly GeoPoint[] _cells =
    [
        .. Enumerable
            .Range(0, 21 * 21)
            .Select(i => (100 * i + uuidByte) % (21 * 21))
            .Select(i => new GeoPoint(46 + i / 21 / 10.0, -1.5 + i % 21 / 10.0))
            .Where(cell => cell.Lat < 47.55 || cell.Lon < 0.05),
    ];

    /// <summary>The cells that the bitmap leaves out of everything but the coordinates.</summary>
    public Func<GeoPoint, bool> IsRim { get; init; } = cell => cell.Lat < 46.25;

    public byte[] Latitudes(Hour run) => Encode(new SyntheticGrib(run.Start, 191, 1, 0, 0, 0), cell => cell.Lat);

    public byte[] Longitudes(Hour run) => Encode(new SyntheticGrib(run.Start, 191, 2, 0, 0, 0), cell => cell.Lon);

    public byte[] Ground(Hour run, float heightM) =>
        Field(new SyntheticGrib(run.Start, 3, 6, 0, 0, heightM) { SecondLevelType = 101 });

    /// <summary>Gives the field's own value in every cell, unless a function gives another.</summary>
    public byte[] Field(SyntheticGrib field, Func<GeoPoint, double>? valueAt = null) =>
        Encode(field, cell => IsRim(cell) ? double.NaN : valueAt?.Invoke(cell) ?? field.Value);

    private byte[] Encode(SyntheticGrib field, Func<GeoPoint, double> valueAt) =>
        (
            field with
            {
                Centre = 78,
                Grid = SyntheticGrib.TriangularGrid(_cells.Length, uuidByte),
                CellValues = [.. _cells.Select(cell => (float)valueAt(cell))],
            }
        ).Bytes();
}
