using HydroStream.Feeds.Grib;

namespace HydroStream.Feeds.Weather;

/// <summary>Collects the latitudes (CLAT) and longitudes (CLON) of one triangular grid's cells from GRIB.</summary>
internal sealed class CellCoordinates(TriangularGrid grid)
{
    // These are entries of the WMO's GRIB 2 code table 4.2, in discipline 0.
    private const int MiscellaneousCategory = 191;
    private const int LatitudeNumber = 1;
    private const int LongitudeNumber = 2;

    private double[]? _latsDeg;
    private double[]? _lonsDeg;

    /// <summary>The cells; null until both their latitudes and their longitudes have been taken.</summary>
    public ScatteredGrid? Cells => _latsDeg is null || _lonsDeg is null ? null : new ScatteredGrid(_latsDeg, _lonsDeg);

    public static bool AreIn(GribMessage message) =>
        TriangularGrid.Of(message) is not null
        && message.FindInteger("discipline") == 0
        && message.FindInteger("parameterCategory") == MiscellaneousCategory
        && message.FindInteger("parameterNumber") is LatitudeNumber or LongitudeNumber;

    /// <summary>Takes whatever coordinates of this grid a file holds. Those of any other grid are left.</summary>
    public void TakeFrom(string source, ReadOnlyMemory<byte> file)
    {
        foreach (var bytes in GribFraming.Split(source, file))
        {
            using var exclusive = EcCodes.Lock.EnterScope();
            using var message = new GribMessage(source, bytes);
            if (!AreIn(message) || TriangularGrid.Of(message) != grid)
            {
                continue;
            }
            GribReader.CheckCellCount(source, grid.CellCount);
            var degrees = new double[grid.CellCount];
            message.Decode("values", degrees);
            if (message.GetInteger("parameterNumber") == LatitudeNumber)
            {
                _latsDeg = degrees;
            }
            else
            {
                _lonsDeg = degrees;
            }
        }
    }
}
