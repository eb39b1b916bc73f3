using System.Runtime.CompilerServices;

namespace HydroStream.Forecasting.Tables;

/// <summary>
/// Rounds to seven significant digits, the precision at which flows are stored. The framework can do this only by way
/// of text, which the `rounding` benchmark shows to be several times slower, and an export holds millions of numbers.
/// </summary>
internal static class SignificantDigits
{
    private const double SmallestWithSevenDigits = 1e6;
    private const double SmallestWithEightDigits = 1e7;

    // These are exact as doubles, so dividing by one gives the double that is nearest to the decimal number.
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Round(double value)
    {
        if (value == 0)
        {
            return 0;
        }
        foreach (var power in PowersOfTen)
        {
            if (Math.Abs(value) * power is >= SmallestWithSevenDigits and < SmallestWithEightDigits)
            {
                return Math.Round(value * power) / power;
            }
        }

        // Very small and very large numbers are rare.
        return double.Parse($"{value:G7}");
    }
}
