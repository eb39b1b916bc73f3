namespace HydroStream.Forecasting.Alerting;

/// <summary>Numbers as they stand in a sentence that people read.</summary>
internal static class Figures
{
    /// <summary>
    /// Three significant digits, or a whole number from 1,000 on; a question mark if it is not known.
    /// </summary>
    public static string InWords(double? value)
    {
        if (value is not { } number)
        {
            return "?";
        }
        return number >= 1000 ? $"{number:#,0}" : $"{double.Parse($"{number:G3}"):0.######}";
    }
}
