using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Keeps a NetCDF file that joins several forecast runs from passing for one long run.</summary>
internal static class CfRuns
{
    public static void RefuseSeveral(string path)
    {
        if (!GridFileReader.IsNetCdf(GridFileReader.ReadHead(path)))
        {
            return;
        }
        using var file = new NetCdf(path);
        foreach (var reference in file.Variables.Where(CfTime.IsReferenceTime))
        {
            if (reference.Read().Distinct().Count() is > 1 and var runCount)
            {
                throw new InputException(
                    $"{path}: {reference.Name} holds {runCount} forecast runs. Save each run in a file of its own."
                );
            }
        }
    }
}
