using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology;

/// <summary>
/// Argument checks for the public types, so that the kernels behind them need none. NaN fails every check.
/// </summary>
internal static class Check
{
    public static double Within(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (value >= least && value <= most)
        {
            return value;
        }
        var message = most == double.MaxValue ? $"Expected {least} or more." : $"Expected {least} to {most}.";
        throw new ArgumentOutOfRangeException(name, value, message);
    }

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Within(value, least: 0, most: double.MaxValue, name);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Expected more than 0.");
}
