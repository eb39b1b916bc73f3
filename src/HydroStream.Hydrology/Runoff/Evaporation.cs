using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// Fills the gaps in each hour's temperature and potential evaporation. Oudin's formula is given the mean temperature
/// of the trailing 24 hours, because a live service does not know the rest of the day.
/// </summary>
internal sealed class Evaporation(int units, Climate climate)
{
    private const double DaysPerYear = (double)Hour.PerYear / Hour.PerDay;
    private const double LongitudeDegreesPerHour = 15;

    private readonly int _solarOffsetHours = (int)Math.Round(climate.Centre.Lon / LongitudeDegreesPerHour);
    private readonly double[] _dailyMmPerDegree =
    [
        .. Enumerable.Range(1, 366).Select(day => Oudin.DailyMmPerDegree(climate.Centre.Lat, day)),
    ];

    // These hold the last 24 temperatures, by block and then by hour, and their sum. Both are NaN until a unit has had
    // its first temperature.
    private readonly LaneArray _daySumC = LaneArray.Of(units, _ => double.NaN);
    private readonly LaneArray _lastDayC = LaneArray.Of(LaneArray.BlocksFor(units) * Lanes.Count * Hour.PerDay, _ =>
        double.NaN
    );

    public IEnumerable<LaneArray> State => [_daySumC, _lastDayC];

    /// <summary>Fills gaps in place: temperature from a day earlier, and evaporation from temperature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Hour hour, Span<Lanes> temperatureC, Span<Lanes> petMm)
    {
        var solarHour = hour + _solarOffsetHours;
        var shareOfDay = Oudin.HourShare(solarHour.PlaceIn(Hour.PerDay));
        var mmPerDegree = shareOfDay * _dailyMmPerDegree[solarHour.Start.DayOfYear - 1];
        var climateMm = Create(shareOfDay * climate.AnnualPetMm / DaysPerYear);
        var daySumC = _daySumC.Blocks;
        var allLastDaysC = _lastDayC.Blocks;
        var hourOfDay = hour.PlaceIn(Hour.PerDay);
        for (var block = 0; block < daySumC.Length; block++)
        {
            var lastDayC = allLastDaysC.Slice(block * Hour.PerDay, Hour.PerDay);
            var isFirstTemperature = IsNaN(daySumC[block]) & ~IsNaN(temperatureC[block]);
            if (isFirstTemperature.ExtractMostSignificantBits() != 0)
            {
                // A unit's first temperature stands for the whole day before it.
                daySumC[block] = ConditionalSelect(
                    isFirstTemperature,
                    temperatureC[block] * Hour.PerDay,
                    daySumC[block]
                );
                foreach (ref var pastC in lastDayC)
                {
                    pastC = ConditionalSelect(isFirstTemperature, temperatureC[block], pastC);
                }
            }

            ref var dayBeforeC = ref lastDayC[hourOfDay];
            temperatureC[block] = FillGaps(temperatureC[block], dayBeforeC);
            daySumC[block] += temperatureC[block] - dayBeforeC;
            dayBeforeC = temperatureC[block];

            var dayMeanC = daySumC[block] * (1.0 / Hour.PerDay);
            var oudinMm = Max(dayMeanC - Create(Oudin.ThresholdC), Lanes.Zero) * mmPerDegree;
            petMm[block] = FillGaps(petMm[block], FillGaps(oudinMm, climateMm));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FillGaps(Lanes value, Lanes fallback) => ConditionalSelect(IsNaN(value), fallback, value);
}
