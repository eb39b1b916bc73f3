using System.Runtime.CompilerServices;

namespace HydroStream.Forecasting.Tables;

/// <summary>Numbers of seven significant digits, which is what flows are stored to. Tables hold millions of them.</summary>
internal static class Digits
{
    public const int LongestText = 32;

    // Powers of ten are exact, so dividing by one gives the double nearest to the decimal.
    private static ReadOnlySpan<double> Powers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Round(double value) =>
        Decimals(value) is >= 0 and var decimals ? Math.Round(value * Powers[decimals]) / Powers[decimals]
        : value == 0 ? 0
        : double.Parse($"{value:G7}");

    /// <summary>The same text as <see cref="double.ToString()"/>, several times sooner for a rounded number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<byte> Utf8(double value, Span<byte> buffer)
    {
        var decimals = value < 0 ? -1 : Decimals(value);
        var whole = decimals < 0 ? 0 : Math.Round(value * Powers[decimals]);
        if (decimals < 0 || whole / Powers[decimals] != value)
        {
            value.TryFormat(buffer, out var length);
            return buffer[..length];
        }

        var (rest, start) = ((int)whole, buffer.Length);
        while (decimals > 0 && rest % 10 == 0)
        {
            (rest, decimals) = (rest / 10, decimals - 1);
        }
        for (; rest > 0 || decimals >= 0; rest /= 10)
        {
            buffer[--start] = (byte)('0' + rest % 10);
            if (--decimals == 0)
            {
                buffer[--start] = (byte)'.';
            }
        }
        return buffer[start..];
    }

    /// <summary>The decimals that leave seven digits; -1 for a number that is written with an exponent, or has more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Decimals(double value)
    {
        for (var decimals = 0; decimals < Powers.Length; decimals++)
        {
            if (Math.Abs(value) * Powers[decimals] is >= 1e6 and var scaled)
            {
                return scaled < 1e7 ? decimals : -1;
            }
        }
        return -1;
    }
}
