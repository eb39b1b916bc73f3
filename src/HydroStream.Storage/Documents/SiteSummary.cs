using HydroStream.Hydrology.Power;

namespace HydroStream.Storage.Documents;

/// <summary>What a list of sites shows of each, kept so that listing a thousand opens no forecast.</summary>
/// <param name="LowFlowM3s">The threshold of low flow.</param>
/// <param name="MedianFlowM3s">The Q50 of the rolling curve.</param>
internal sealed record SiteSummary(double LowFlowM3s, double MedianFlowM3s)
{
    /// <summary>Such as "Q95 of the whole record". Null in a summary of format 1, until it is made again.</summary>
    public string? LowFlowName { get; init; }

    public double? CapacityKw { get; init; }

    /// <summary>The plant's output in the last hour of history.</summary>
    public PlantOutput? Output { get; init; }

    public ForecastSummary? Forecast { get; init; }

    /// <summary>The first run of hours whose median forecast is low.</summary>
    public HourRange? NextLowFlow { get; init; }

    /// <summary>Null without a fresh meter.</summary>
    public PlantStatus? Status { get; init; }
}
