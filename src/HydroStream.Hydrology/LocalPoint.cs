namespace HydroStream.Hydrology;

/// <summary>A position on a local plane. Points that are used together must share their origin and unit.</summary>
internal readonly record struct LocalPoint(double East, double North)
{
    public double DistanceTo(LocalPoint other) => double.Hypot(East - other.East, North - other.North);
}
