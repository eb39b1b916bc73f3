using System.Text.Json.Serialization;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Storage.Documents;

/// <summary>
/// The energy of some hours, from the sums of whole traces. Hours that were over at the time of issue count as they
/// were.
/// </summary>
/// <param name="Hours">A local day or week.</param>
/// <param name="Kwh">Its energy.</param>
/// <param name="CoveredHours">Fewer than all where the forecast ends early.</param>
internal sealed record PeriodEnergy(HourRange Hours, Band Kwh, int CoveredHours);

/// <summary>What a forecast says besides its hours.</summary>
/// <param name="Basis">What its band rests on.</param>
/// <param name="Members">The number of weather members.</param>
/// <param name="Days">From today on; none for a gauge.</param>
/// <param name="Week">Today and the next six days.</param>
internal sealed record ForecastSummary(
    BandBasis Basis,
    int Members,
    IReadOnlyList<PeriodEnergy> Days,
    PeriodEnergy? Week
)
{
    /// <summary>Null before format 3.</summary>
    public Evidence? RestsOn { get; init; }

    [JsonIgnore]
    public double? TodayKwh => MedianKwh(Days.ElementAtOrDefault(0));

    [JsonIgnore]
    public double? TomorrowKwh => MedianKwh(Days.ElementAtOrDefault(1));

    [JsonIgnore]
    public double? WeekKwh => MedianKwh(Week);

    /// <summary>
    /// A period that the forecast covers only in part has no figure, since it would read as a poor one.
    /// </summary>
    private static double? MedianKwh(PeriodEnergy? energy) => WholeBand(energy)?.P50;

    /// <summary>Null unless the forecast covers the whole period.</summary>
    public static Band? WholeBand(PeriodEnergy? energy) =>
        energy is not null && energy.CoveredHours == energy.Hours.Length ? energy.Kwh : null;
}
