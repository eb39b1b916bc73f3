using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology;

/// <summary>The public types check what they are given, so that the kernels behind them need not. NaN fails every check.</summary>
internal static class Check
{
    public static double Within(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                value,
                most == double.MaxValue ? $"Expected {least} or more." : $"Expected {least} to {most}."
            );

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Expected more than 0.");
}
