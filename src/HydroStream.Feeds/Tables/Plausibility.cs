using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Warns of a series that is possible but far from what its place allows, and names the likely cause.
/// </summary>
internal static class Plausibility
{
    /// <summary>
    /// Only a few mountain coasts get more than this. A shorter record may be wetter, by the root of time.
    /// </summary>
    private const double WettestMmPerYear = 6000;

    /// <summary>
    /// A year's rain in inches comes to less than this, and no river with a plant lives on so little.
    /// </summary>
    private const double DriestMmPerYear = 90;

    private const double LeastRunoffMmPerYear = 3;
    private const double UsualRunoffMmPerYear = 600;
    private const double HottestMeanC = 38;
    private const double ColdestMeanC = -45;

    /// <summary>A plant whose best reading is under this share of its capacity is metered in a larger unit.</summary>
    private const double LeastShareOfCapacity = 0.005;

    /// <summary>A river rises for no more than this many readings, and days, without once falling.</summary>
    private const int LongestRise = 20;

    /// <summary>The table with a note for each series that is in doubt.</summary>
    public static TimeSeriesTable WithDoubts(this TimeSeriesTable table, string source, TableRequest request)
    {
        var doubts = table
            .Series.Where(series => !series.IsPartOfRun)
            .Select(series => Doubt(series.Quantity, series.Readings, request));
        return table with
        {
            Notes = [.. table.Notes, .. doubts.OfType<string>().Distinct().Select(doubt => $"{source}: {doubt}")],
        };
    }

    /// <summary>Returns null if weather of this mean is plausible. Amounts are in mm an hour.</summary>
    public static string? WeatherDoubt(Quantity quantity, double mean, double hours)
    {
        var mmPerYear = mean * Hour.PerYear;
        var amount = $"the {quantity.DisplayName()} comes to {mean * Hour.PerDay:0.##} mm a day";
        return quantity switch
        {
            Quantity.Precipitation
                when hours >= 5 * Hour.PerDay && mmPerYear > WettestMmPerYear * ShortRecordFactor(hours) =>
                $"{amount}, more than almost any place gets. For tenths of a millimetre set `scale: 0.1`, "
                    + "and for a running total `accumulation:`.",
            Quantity.Precipitation when hours >= Hour.PerYear && mmPerYear < DriestMmPerYear =>
                $"{amount}, as in a desert. It may be in inches or metres, or a rate: set `unit:`.",
            Quantity.Temperature when hours >= Hour.PerDay && mean is > HottestMeanC or < ColdestMeanC =>
                $"the temperature averages {mean:0.#} °C. For Fahrenheit set `unit: F`, and for tenths of "
                    + "a degree `scale: 0.1`.",
            _ => null,
        };
    }

    /// <summary>Names the slip that would make a usual runoff look like this one.</summary>
    public static string LikelyCauseOfRunoff(double mmPerYear) =>
        (mmPerYear / UsualRunoffMmPerYear) switch
        {
            > 200 => "The flow may be in l/s",
            > 8 => "The flow may be in cubic feet a second (cfs)",
            < 1 => "The flow may be a depth in mm, or the area in hectares",
            _ => "The area may be too small",
        };

    private static double ShortRecordFactor(double hours) => Math.Max(1, Math.Pow(Hour.PerYear / hours, 1 / 3.0));

    private static string? Doubt(Quantity quantity, IReadOnlyList<Reading> readings, TableRequest request)
    {
        var hours = 0.0;
        var sum = 0.0;
        var most = 0.0;
        foreach (var reading in readings.Where(reading => double.IsFinite(reading.Value)))
        {
            // An instant counts for a minute, which is enough for a mean and adds nothing to the length of a record.
            var length = Math.Max((reading.End - reading.Start).TotalHours, 1 / 60.0);
            hours += length;
            sum += quantity == Quantity.Precipitation ? reading.Value : reading.Value * length;
            most = Math.Max(most, reading.Value);
        }

        return quantity switch
        {
            _ when hours == 0 => null,
            Quantity.Flow => CounterDoubt(readings) ?? RunoffDoubt(sum / hours, hours, request.AreaKm2),
            Quantity.Power => PowerDoubt(sum / hours, most, request.CapacityKw),
            _ => WeatherDoubt(quantity, sum / hours, hours),
        };
    }

    private static string? CounterDoubt(IReadOnlyList<Reading> flows)
    {
        var changes = flows.Zip(flows.Skip(1), (earlier, later) => later.Value - earlier.Value);
        var isCounter =
            !changes.Any(change => change < 0)
            && changes.Count(change => change > 0) > LongestRise
            && (flows[^1].Start - flows[0].Start).TotalDays > LongestRise;
        return isCounter ? "the flow never falls, so it may be a counter of volume. Export the rate of flow." : null;
    }

    private static string? RunoffDoubt(double meanM3s, double hours, double? areaKm2)
    {
        const double MmKm2PerHourPerM3s = 3.6;
        var mmPerYear = meanM3s * MmKm2PerHourPerM3s * Hour.PerYear / areaKm2 ?? double.NaN;
        var isImplausible =
            mmPerYear > WettestMmPerYear * ShortRecordFactor(hours)
            || (hours >= Hour.PerYear && mmPerYear < LeastRunoffMmPerYear);
        return isImplausible
            ? $"a mean of {meanM3s:G4} m³/s from {areaKm2:0.#} km² is a runoff of {mmPerYear:0} mm a year. "
                + $"{LikelyCauseOfRunoff(mmPerYear)}: check `unit:` and `area_km2:`."
            : null;
    }

    private static string? PowerDoubt(double meanKw, double mostKw, double? capacityKw)
    {
        if (meanKw > MeterScreening.MostOverload * capacityKw)
        {
            var cause =
                meanKw > 100 * capacityKw
                    ? "It may be in W or Wh, or a counter: set `unit:` or `accumulation:`."
                    : "It may be in tenths, or of another interval, or the capacity may be wrong.";
            return $"the power averages {meanKw:G4} kW, for a capacity of {capacityKw:0} kW. {cause}";
        }

        return mostKw > 0 && mostKw < LeastShareOfCapacity * capacityKw
            ? $"the power never passes {mostKw:G4} kW, for a capacity of {capacityKw:0} kW. It may be in "
                + "MW or MWh, lack "
                + "a transformer's ratio, or have marks between thousands: set `unit:`, `scale:` or `decimal:`."
            : null;
    }
}
