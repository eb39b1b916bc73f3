using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>One of a basin's weather sources, gauges or meters.</summary>
/// <param name="Part">Its name in the status, such as weather/gfs.</param>
/// <param name="Settings">Its settings.</param>
/// <param name="Timing">How often it is pulled, and when it is stale.</param>
internal sealed record ConfiguredSource(string Part, SourceSettings Settings, SourceTiming Timing)
{
    /// <summary>The weather sources first, then the gauges and meters, each in the configuration's order.</summary>
    public static List<ConfiguredSource> AllOf(BasinSettings basin, Settings configuration)
    {
        var weather = basin.Sources.Select(source => new ConfiguredSource(
            StoreKeys.WeatherPart(basin.SourceId(source)),
            source,
            SourceTiming.Of(source)
        ));
        var gauges = basin
            .GaugesAndMeters.Concat(SideSources.Of(configuration, basin))
            .Select(gauge => new ConfiguredSource(
                StoreKeys.GaugePart(gauge.Id),
                gauge,
                SourceTiming.Of(gauge, configuration)
            ));
        return [.. weather, .. gauges];
    }
}
