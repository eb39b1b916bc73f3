namespace HydroStream.Feeds.Weather;

/// <summary>ERA5 and ERA5-Land name precipitation alike and mean different things by it, and neither file says which.</summary>
internal static class Era5
{
    private const double LandSpacingDeg = 0.1;
    private const float PackingErrorMm = 0.01f;

    /// <summary>ERA5-Land has a grid of 0.1°, and its values never fall within a day.</summary>
    /// <param name="fields">One member's values, each ending at its stamp.</param>
    /// <param name="spacingDeg">NaN for a single cell, which then needs rain that stays in the sum to show it.</param>
    public static bool IsDailySum(List<WeatherField> fields, double spacingDeg)
    {
        var pairs = fields.Zip(fields.Skip(1)).Where(pair => DayOf(pair.First.End) == DayOf(pair.Second.End)).ToList();
        return !pairs.Exists(pair => pair.Second.Values[0] < pair.First.Values[0] - PackingErrorMm)
            && (
                Math.Abs(spacingDeg - LandSpacingDeg) < 0.005
                || pairs.Count(pair => pair.First.Values[0] > 10 * PackingErrorMm) >= 12
            );
    }

    /// <summary>The midnight from which a sum has run; the stamp 00:00 still belongs to the day before.</summary>
    public static DateTimeOffset DayOf(DateTimeOffset stamp) => new(stamp.UtcDateTime.AddTicks(-1).Date, TimeSpan.Zero);
}
