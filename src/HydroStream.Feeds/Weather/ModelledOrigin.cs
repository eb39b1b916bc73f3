using System.Text;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Recognises weather files that say that a weather model made them.</summary>
internal static class ModelledOrigin
{
    private const string OpenMeteoCsvHeading = "latitude,longitude,elevation,utc_offset_seconds";

    private static readonly string[] DescribingAttributes = ["title", "source", "summary", "history", "institution"];

    /// <summary>The Climate Data Store's files never name ERA5. They name only the centre, or its converter.</summary>
    private static readonly string[] EcmwfMarks = ["European Centre for Medium-Range", "grib_to_netcdf"];

    /// <summary>Names the model or service that a file comes from; null if it names none or cannot be read.</summary>
    public static string? Of(string path)
    {
        try
        {
            var head = GridFileReader.ReadHead(path);
            if (GridFileReader.IsNetCdf(head))
            {
                return OfNetCdf(path);
            }
            var text = Encoding.UTF8.GetString(head);
            var isOpenMeteo =
                text.Contains(OpenMeteoCsvHeading, StringComparison.Ordinal)
                || text.Contains("\"generationtime_ms\"", StringComparison.Ordinal);
            return isOpenMeteo ? "Open-Meteo" : null;
        }
        catch (Exception error) when (error is InputException or MissingLibraryException)
        {
            // Reading the file's weather reports what is wrong with it.
            return null;
        }
    }

    private static string? OfNetCdf(string path)
    {
        using var file = new NetCdf(path);
        var description = string.Join(' ', DescribingAttributes.Select(file.Attribute));
        if (description.Contains("ERA5", StringComparison.OrdinalIgnoreCase))
        {
            return "ERA5";
        }
        return EcmwfMarks.Any(mark => description.Contains(mark, StringComparison.Ordinal)) ? "an ECMWF model" : null;
    }
}
