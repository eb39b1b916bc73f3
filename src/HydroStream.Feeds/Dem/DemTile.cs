namespace HydroStream.Feeds.Dem;

/// <summary>
/// A square degree of the Copernicus DEM, by its south-west corner. Longitudes may run on past 180, so that tiles on
/// both sides of the antimeridian lie side by side.
/// </summary>
internal readonly record struct DemTile(int South, int West)
{
    public string Name30M => Name("10");

    public string Name90M => Name("30");

    public static DemTile At(GeoPoint point) => new((int)Math.Floor(point.Lat), (int)Math.Floor(point.Lon));

    private string Name(string tenthsOfArcSecond)
    {
        var westDeg = ((West + 180) % 360 + 360) % 360 - 180;
        var latitude = South < 0 ? $"S{-South:00}" : $"N{South:00}";
        var longitude = westDeg < 0 ? $"W{-westDeg:000}" : $"E{westDeg:000}";
        return $"Copernicus_DSM_COG_{tenthsOfArcSecond}_{latitude}_00_{longitude}_00_DEM";
    }
}
