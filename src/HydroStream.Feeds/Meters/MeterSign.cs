using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Meters;

/// <summary>
/// Some meters count what a plant exports as negative, and others what it draws while it stands still.
/// </summary>
internal static class MeterSign
{
    /// <summary>A plant that stands still draws less than this share of its capacity.</summary>
    private const double IdleShare = 0.05;

    private const double HighQuantile = 0.9;

    /// <summary>Whether most of the readings that are too large to be an idle plant's draw are negative.</summary>
    public static bool ExportIsNegative(IReadOnlyList<Reading> powersKw, double? capacityKw)
    {
        if (!powersKw.Any(power => power.Value < 0))
        {
            return false;
        }
        var idleKw = IdleKw(powersKw, capacityKw);
        return powersKw.Count(power => power.Value < -idleKw) > powersKw.Count(power => power.Value > idleKw);
    }

    public static Reading[] Reversed(IEnumerable<Reading> readings) =>
        [.. readings.Select(reading => reading with { Value = 0 - reading.Value })];

    /// <summary>An idle plant's draw becomes no output. A larger draw does too, but it is not trusted.</summary>
    public static Reading[] WithoutDraw(IReadOnlyList<Reading> powersKw, double? capacityKw)
    {
        var mostDrawnKw = powersKw.Any(power => power.Value < 0) ? 2 * IdleKw(powersKw, capacityKw) : 0;

        Reading Clamp(Reading power)
        {
            if (!double.IsFinite(power.Value))
            {
                return power with { Value = double.NaN, Quality = Quality.Missing };
            }
            var quality =
                power.Value < -mostDrawnKw ? QualityFlags.Worse(power.Quality, Quality.Suspect) : power.Quality;
            return power with { Value = Math.Max(power.Value, 0), Quality = quality };
        }

        return [.. powersKw.Select(Clamp)];
    }

    private static double IdleKw(IReadOnlyList<Reading> powersKw, double? capacityKw)
    {
        if (capacityKw is { } knownKw)
        {
            return IdleShare * knownKw;
        }
        var sizesKw = powersKw.Select(power => Math.Abs(power.Value)).Where(double.IsFinite).Order().ToList();
        return sizesKw.Count == 0 ? 0 : IdleShare * sizesKw[(int)(HighQuantile * (sizesKw.Count - 1))];
    }
}
