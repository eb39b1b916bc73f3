using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Meters;

/// <summary>Turns the readings of an energy counter into the mean power between each and the next.</summary>
/// <param name="kwhPerCount">The energy of 1 on the counter.</param>
/// <param name="mostKw">A rise that needs more power than this is a fault of the counter.</param>
internal sealed class EnergyCounter(double kwhPerCount, double mostKw)
{
    /// <summary>A glitch is at most this many readings, unless it repeats one value.</summary>
    private const int MostGlitchReadings = 3;

    /// <summary>
    /// A counter with fewer digits than this is taken to have been reset, and not to have rolled over.
    /// </summary>
    private const double SmallestModulus = 1e4;

    /// <summary>Whether the counter starts again from zero every day.</summary>
    public bool RestartsDaily { get; init; }

    /// <param name="counts">
    /// The counter at some instants, in order. A gap is bridged, since a counter loses nothing.
    /// </param>
    public List<Reading> ToPowerKw(IEnumerable<Reading> counts)
    {
        var known = counts.Where(count => !double.IsNaN(count.Value)).ToList();
        var kept = WithoutFrozen(RestartsDaily ? known : WithoutGlitches(known));
        return [.. kept.Zip(kept.Skip(1), PowerBetween)];
    }

    private Reading PowerBetween(Reading earlier, Reading later)
    {
        var powerKw = PowerKw(Advance(earlier, later), earlier, later);
        var quality = double.IsNaN(powerKw) ? Quality.Missing : QualityFlags.Worse(earlier.Quality, later.Quality);
        return new Reading(earlier.Start, later.Start, powerKw, quality);
    }

    /// <summary>How far the counter has run; NaN where it started again at a moment that is not known.</summary>
    private double Advance(Reading earlier, Reading later)
    {
        if (RestartsDaily && earlier.Start.TimeOfDay == TimeSpan.Zero && later.Value < earlier.Value)
        {
            return later.Value;
        }
        var spansMidnight = earlier.Start.Date != later.Start.AddTicks(-1).Date;
        if (RestartsDaily && spansMidnight)
        {
            return double.NaN;
        }
        if (later.Value >= earlier.Value)
        {
            return later.Value - earlier.Value;
        }
        return RestartsDaily ? double.NaN : AdvanceByRollingOver(earlier, later);
    }

    /// <summary>A counter rolls over at a power of ten, or where a register of 16 or 32 bits is full.</summary>
    private double AdvanceByRollingOver(Reading earlier, Reading later)
    {
        double[] moduli = [Math.Pow(10, Math.Floor(Math.Log10(earlier.Value)) + 1), 1L << 16, 1L << 32];
        return moduli
            .Where(modulus => modulus >= SmallestModulus && earlier.Value < modulus && earlier.Value > 0.9 * modulus)
            .Select(modulus => modulus - earlier.Value + later.Value)
            .FirstOrDefault(advance => PowerKw(advance, earlier, later) <= mostKw, double.NaN);
    }

    private double PowerKw(double advance, Reading earlier, Reading later) =>
        advance * kwhPerCount / (later.Start - earlier.Start).TotalHours;

    private bool CanFollow(Reading earlier, Reading later) =>
        PowerKw(Advance(earlier, later), earlier, later) <= mostKw;

    /// <summary>Leaves out the readings by which the counter leaves its course and comes back to it.</summary>
    private List<Reading> WithoutGlitches(List<Reading> counts)
    {
        var kept = new List<Reading>();
        for (var i = 0; i < counts.Count; i++)
        {
            if (kept.Count > 0 && !CanFollow(kept[^1], counts[i]))
            {
                i += GlitchLength(kept[^1], counts, i);
            }
            kept.Add(counts[i]);
        }
        return kept;
    }

    private int GlitchLength(Reading before, List<Reading> counts, int first)
    {
        for (var next = first + 1; next < counts.Count; next++)
        {
            var jumpsBack = !CanFollow(counts[next - 1], counts[next]);
            var lastWasTooLow = counts[next - 1].Value < before.Value;
            if ((jumpsBack || lastWasTooLow) && counts[next].Value >= before.Value && CanFollow(before, counts[next]))
            {
                return next - first;
            }
            if (next - first >= MostGlitchReadings && counts[next].Value != counts[first].Value)
            {
                break;
            }
        }
        return 0;
    }

    /// <summary>
    /// A logger that has lost its meter repeats the last reading, and then catches up at once. The repeats are left
    /// out,
    /// so that the energy is spread over the time in which it was made.
    /// </summary>
    private List<Reading> WithoutFrozen(List<Reading> counts)
    {
        var kept = new List<Reading>();
        foreach (var count in counts)
        {
            var catchesUp = kept.Count > 0 && count.Value > kept[^1].Value && !CanFollow(kept[^1], count);
            while (catchesUp && !RestartsDaily && kept.Count > 1 && kept[^1].Value == kept[^2].Value)
            {
                kept.RemoveAt(kept.Count - 1);
            }
            kept.Add(count);
        }
        return kept;
    }
}
