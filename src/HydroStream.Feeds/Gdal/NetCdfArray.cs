namespace HydroStream.Feeds.Gdal;

/// <summary>A variable to write to a NetCDF file. Its last dimension runs fastest through the values.</summary>
internal sealed record NetCdfArray(string Name, string Unit, string[] Dimensions, double[] Values)
{
    /// <summary>A coordinate variable is named after its only dimension, and defines that dimension.</summary>
    public bool IsCoordinate => Dimensions.Length == 1 && Dimensions[0] == Name;
}
