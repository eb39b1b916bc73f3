using System.ComponentModel;

namespace HydroStream.Configuration;

/// <summary>The source of a pond's measured level, or of the volume in it.</summary>
internal sealed record PondLevelSettings : SourceSettings
{
    [Description("table (default), with a path or an address, or push.")]
    public GaugeProvider Provider { get; init; }

    [Description("The level at which the usable storage is empty. Without it, the readings are pond_m3.")]
    public double? EmptyM { get; init; }

    [Description("The level at which the pond spills.")]
    public double? FullM { get; init; }

    /// <summary>The water in the pond at a reading. Its sides are taken to be upright.</summary>
    public double StoredM3(double reading, double usableM3) =>
        EmptyM is { } emptyM && FullM is { } fullM ? usableM3 * (reading - emptyM) / (fullM - emptyM) : reading;

    public void Validate(SiteSettings site)
    {
        if (site.PondM3 == 0)
        {
            throw Location.Error("`pond_level` needs the site's `pond_m3`.");
        }
        if ((EmptyM ?? FullM) is not null && !(FullM > EmptyM))
        {
            throw Location.Error("`pond_level` takes both `empty_m` and a higher `full_m`, or neither.");
        }
    }
}
