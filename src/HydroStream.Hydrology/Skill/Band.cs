using System.Text.Json.Serialization;

namespace HydroStream.Hydrology.Skill;

/// <summary>The 10th, 50th and 90th percentile of a forecast. P10 is the low value.</summary>
[method: JsonConstructor]
internal readonly record struct Band(double P10, double P50, double P90)
{
    /// <summary>Sorts equally likely values in place and takes their percentiles.</summary>
    public static Band Of(Span<float> values)
    {
        values.Sort();
        return new Band(Quantile(values, 0.1), Quantile(values, 0.5), Quantile(values, 0.9));
    }

    /// <summary>Interpolates between values that each stand in the middle of their share of the probability.</summary>
    public static double Quantile(ReadOnlySpan<float> sorted, double probability)
    {
        var position = Math.Clamp(probability * sorted.Length - 0.5, 0, sorted.Length - 1);
        var below = sorted[(int)position];
        var above = sorted[(int)Math.Ceiling(position)];
        return double.Lerp(below, above, position % 1);
    }
}
