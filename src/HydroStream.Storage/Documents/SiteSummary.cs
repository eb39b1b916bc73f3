using HydroStream.Hydrology.Power;

namespace HydroStream.Storage.Documents;

/// <summary>What a list of sites shows of each, kept so that listing a thousand opens no forecast.</summary>
/// <param name="LowFlowM3s">The rolling curve's Q95, or what the plant needs to run if that is more.</param>
/// <param name="MedianFlowM3s">The Q50 of the rolling curve.</param>
internal sealed record SiteSummary(double LowFlowM3s, double MedianFlowM3s)
{
    public double? CapacityKw { get; init; }

    /// <summary>The plant's output in the last hour of history.</summary>
    public PlantOutput? Output { get; init; }

    public ForecastSummary? Forecast { get; init; }

    /// <summary>The first run of hours whose median forecast is low.</summary>
    public HourRange? NextLowFlow { get; init; }
}
