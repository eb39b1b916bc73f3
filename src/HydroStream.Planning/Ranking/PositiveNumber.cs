namespace HydroStream.Planning.Ranking;

/// <summary>Parses the numbers that a user gives for a criterion.</summary>
internal static class PositiveNumber
{
    public static double Parse(string criterion, string text) =>
        double.TryParse(text, out var value) && value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException($"The value for {criterion} must be a number above 0, not '{text}'.");
}
