using System.Runtime.CompilerServices;

namespace HydroStream.Forecasting.Formats;

/// <summary>
/// Writes a number exactly as the framework does, in the fewest digits that read back the same. Reports round to seven
/// digits, and such a number is written several times faster by way of an integer.
/// </summary>
internal static class NumberText
{
    public const int MostBytes = 32;

    /// <summary>The framework writes smaller numbers with an exponent.</summary>
    private const double LeastPlain = 1e-4;

    private const double SmallestWithSevenDigits = 1e6;

    /// <returns>The number of bytes written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> text)
    {
        var scale = 1.0;
        var decimals = 0;
        var isPlain = value is >= LeastPlain and < 10 * SmallestWithSevenDigits;
        while (isPlain && value * scale < SmallestWithSevenDigits)
        {
            scale *= 10;
            decimals++;
        }
        var digits = isPlain ? (int)Math.Round(value * scale) : 0;
        if (!isPlain || digits / scale != value)
        {
            value.TryFormat(text, out var written);
            return written;
        }

        while (decimals > 0 && digits % 10 == 0)
        {
            digits /= 10;
            decimals--;
        }

        // The digits come from the last to the first, and there is at least one before the point.
        var length = 0;
        for (var place = 0; digits > 0 || place <= decimals; place++)
        {
            if (place == decimals && decimals > 0)
            {
                text[length++] = (byte)'.';
            }
            text[length++] = (byte)('0' + digits % 10);
            digits /= 10;
        }
        text[..length].Reverse();
        return length;
    }
}
