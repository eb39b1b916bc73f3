using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Freshness;

namespace HydroStream.Pipeline.Projection;

/// <summary>The tag that tells a basin's series apart in InfluxDB, and its value.</summary>
internal readonly record struct SeriesTag(string Tag, string Id)
{
    public static SeriesTag OfSite(StationView site) => new("site", site.Point.Id);

    public static SeriesTag OfPart(PartStatus part) => new("part", part.Part);
}
