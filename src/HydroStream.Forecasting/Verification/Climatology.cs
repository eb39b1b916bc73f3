using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Forecasting.Verification;

/// <summary>The forecast that knows only the season: what the river did within a week of this date in earlier years.</summary>
internal sealed class Climatology(IEnumerable<Observation> earlier)
{
    private readonly ILookup<int, float> _byDay = earlier.ToLookup(
        observation => observation.Hours.Start.Start.DayOfYear,
        observation => (float)observation.FlowM3s
    );
    private readonly Dictionary<int, float[]> _quantiles = [];

    /// <summary>Equally likely flows; none for a season that was never measured.</summary>
    public float[] At(Hour hour)
    {
        var day = hour.Start.DayOfYear;
        if (!_quantiles.TryGetValue(day, out var flowsM3s))
        {
            float[] sorted =
            [
                .. Enumerable.Range(day - 7, 15).SelectMany(near => _byDay[(near + 365) % 366 + 1]).Order(),
            ];
            _quantiles[day] = flowsM3s = [
                .. Enumerable
                    .Range(0, sorted.Length > 0 ? ErrorModel.Levels : 0)
                    .Select(level => (float)Band.Quantile(sorted, ErrorModel.Probability(level))),
            ];
        }
        return flowsM3s;
    }
}
