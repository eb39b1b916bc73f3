using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Forecasting.Verification;

/// <summary>Scores the energy of summed traces against what a plant would have made of the measured flow.</summary>
/// <param name="curve">The plant.</param>
/// <param name="observationEndingAt">Gives the observation that ends at an hour, if there is one.</param>
internal sealed class EnergyVerification(PowerCurve curve, Func<Hour, Observation?> observationEndingAt)
{
    /// <summary>Adds each whole day of a forecast, and its running total, to the scores of that lead.</summary>
    /// <param name="tracesM3s">The forecast.</param>
    /// <param name="lastLeadHours">No later hour is scored.</param>
    /// <param name="cardAt">Gives the scores of a lead; null for a lead that is not scored.</param>
    public void Score(HourlySeries tracesM3s, int lastLeadHours, Func<int, Scorecard?> cardAt)
    {
        var issued = tracesM3s.Range.Start;
        var total = new Energy(new float[tracesM3s.Columns]);
        var isUnbroken = true;
        for (var leadHours = Hour.PerDay; leadHours <= lastLeadHours; leadHours += Hour.PerDay)
        {
            if (Of(tracesM3s, HourRange.From(issued + leadHours - Hour.PerDay, Hour.PerDay)) is not { } day)
            {
                isUnbroken = false;
                continue;
            }
            total.Add(day.TracesKwh, day.MeasuredKwh);
            var card = cardAt(leadHours);
            card?.DayEnergy.Add(day.Band, day.MeasuredKwh);
            if (isUnbroken)
            {
                card?.TotalEnergy.Add(total.Band, total.MeasuredKwh);
            }
        }
    }

    /// <summary>
    /// Forecast and measurement go through the plant at the gauge's own step, so that neither spills more than the
    /// other. The result is null unless observations fill the day exactly.
    /// </summary>
    private Energy? Of(HourlySeries tracesM3s, HourRange day)
    {
        var energy = new Energy(new float[tracesM3s.Columns]);
        var end = day.End;
        while (end > day.Start)
        {
            if (observationEndingAt(end) is not { } observation || observation.Hours.Start < day.Start)
            {
                return null;
            }
            float KwhOf(float flowM3s) => (float)curve.At(flowM3s, default).PowerKw * observation.Hours.Length;

            energy.Add(Array.ConvertAll(tracesM3s.Means(observation.Hours), KwhOf), KwhOf((float)observation.FlowM3s));
            end = observation.Hours.Start;
        }
        return energy;
    }

    private sealed class Energy(float[] tracesKwh)
    {
        public float[] TracesKwh => tracesKwh;

        public double MeasuredKwh { get; private set; }

        public Band Band => Band.Of([.. tracesKwh]);

        public void Add(float[] moreKwh, double measuredKwh)
        {
            for (var trace = 0; trace < tracesKwh.Length; trace++)
            {
                tracesKwh[trace] += moreKwh[trace];
            }
            MeasuredKwh += measuredKwh;
        }
    }
}
