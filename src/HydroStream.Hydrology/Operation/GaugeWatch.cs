using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Operation;

/// <summary>Judges a meter by a gauge at the plant, which shows a shortfall however slowly it came.</summary>
internal static class GaugeWatch
{
    /// <summary>
    /// A gauge and a generic turbine may be this far off, so only a lower share of their power is a shortfall.
    /// </summary>
    private const double LowestSoundShare = 0.7;

    /// <summary>With this share, the meter is right however fast it fell.</summary>
    private const double AgreeingShare = 0.9;

    /// <summary>Below this load a small error of flow is a large one of power.</summary>
    private const double LeastTellingLoad = 0.2;

    /// <param name="steps">The meter's steps, in order.</param>
    /// <param name="curve">The plant.</param>
    /// <param name="riverM3s">The gauge's flows, scaled to the plant, in order.</param>
    public static void Judge(Span<MeterStep> steps, PowerCurve curve, IReadOnlyList<Observation> riverM3s)
    {
        var first = 0;
        foreach (var river in riverM3s)
        {
            while (first < steps.Length && steps[first].Hours.Start < river.Hours.Start)
            {
                first++;
            }
            var end = first;
            while (end < steps.Length && steps[end].Hours.End <= river.Hours.End)
            {
                end++;
            }
            JudgeWithin(steps[first..end], curve, river);
        }
    }

    private static void JudgeWithin(Span<MeterStep> steps, PowerCurve curve, Observation river)
    {
        var meteredKwh = 0.0;
        var hours = 0;
        foreach (var step in steps)
        {
            meteredKwh += step.PowerKw * step.Hours.Length;
            hours += step.Hours.Length;
        }
        var availableKw = curve.At(river.FlowM3s, river.Hours.Start).PowerKw;
        if (hours < river.Hours.Length || availableKw < LeastTellingLoad * curve.CapacityKw)
        {
            return;
        }

        // A day's mean flow hides the floods that a plant spills, so the day's power may be far under that of its mean.
        var soundShare = river.Hours.Length > 1 ? LowestSoundShare * LowestSoundShare : LowestSoundShare;
        var isShort = meteredKwh / hours < soundShare * availableKw;
        foreach (ref var step in steps)
        {
            if (
                isShort
                && step.Shortfall is Shortfall.None or Shortfall.Standstill
                && step.PowerKw < soundShare * availableKw
            )
            {
                step = step with { Shortfall = step.IsRunning ? Shortfall.Drop : Shortfall.Stop };
            }
            else if (step.IsHeld && step.PowerKw >= AgreeingShare * availableKw)
            {
                step = step with { Shortfall = Shortfall.None };
            }
        }
    }
}
