namespace HydroStream.Feeds.Weather;

/// <summary>
/// Tells ERA5-Land's precipitation, which accumulates through each day, from ERA5's hourly amounts. The two have the
/// same name, and neither file says which it is.
/// </summary>
internal static class Era5
{
    private const double LandSpacingDeg = 0.1;
    private const double SpacingToleranceDeg = 0.005;
    private const float PackingErrorMm = 0.01f;
    private const float WetThresholdMm = 10 * PackingErrorMm;

    /// <summary>Hourly amounts are unlikely to stay wet for this many steps without ever falling.</summary>
    private const int MinWetSteps = 12;

    /// <summary>ERA5-Land has a grid of 0.1°, and its values never fall within a day.</summary>
    /// <param name="fields">One member's values, each ending at its stamp.</param>
    /// <param name="spacingDeg">NaN for a single cell, which is judged by whether its rain stays in the sum.</param>
    public static bool IsAccumulatedDaily(List<WeatherField> fields, double spacingDeg)
    {
        var wetSteps = 0;
        foreach (var (earlier, later) in fields.Zip(fields.Skip(1)))
        {
            if (AccumulationStart(earlier.End) != AccumulationStart(later.End))
            {
                continue;
            }
            if (later.Values[0] < earlier.Values[0] - PackingErrorMm)
            {
                return false;
            }
            if (earlier.Values[0] > WetThresholdMm)
            {
                wetSteps++;
            }
        }
        var hasLandSpacing = Math.Abs(spacingDeg - LandSpacingDeg) < SpacingToleranceDeg;
        return hasLandSpacing || wetSteps >= MinWetSteps;
    }

    /// <summary>The midnight from which a daily sum has run. The stamp 00:00 still belongs to the day before.</summary>
    public static DateTimeOffset AccumulationStart(DateTimeOffset stamp) =>
        new(stamp.UtcDateTime.AddTicks(-1).Date, TimeSpan.Zero);
}
