namespace HydroStream.Forecasting.Outlook;

/// <summary>Puts into words how a basin differs from the usual on the day of an outlook.</summary>
/// <param name="SnowMm">The water that lies as snow.</param>
/// <param name="SoilMm">The water in the soil.</param>
/// <param name="RecentFlowM3s">The station's mean flow in the last <see cref="RecentDays"/>.</param>
/// <param name="ForecastRainMm">The mean precipitation of the weather forecast's hours.</param>
internal sealed record OutlookReason(
    Departure? SnowMm,
    Departure? SoilMm,
    Departure? RecentFlowM3s,
    Departure? ForecastRainMm
)
{
    public const int RecentDays = 30;

    /// <summary>Less snow than this hardly shows in a month's flow, and a share of it says nothing.</summary>
    private const double LeastSnowMm = 10;

    private const double NotableDeparture = 0.1;

    /// <summary>A few days' precipitation is seldom near its mean, so it has to depart further.</summary>
    private const double NotableRainDeparture = 0.5;

    public string Text
    {
        get
        {
            string?[] sentences =
            [
                AboutSnow(),
                IfNotable("The water in the soil is", SoilMm, NotableDeparture),
                IfNotable($"The flow of the last {RecentDays} days was", RecentFlowM3s, NotableDeparture),
                IfNotable("The forecast's precipitation is", ForecastRainMm, NotableRainDeparture),
            ];
            var text = string.Join(' ', sentences.OfType<string>());
            return text.Length > 0 ? text : "The catchment is about as wet as is normal at this time of year.";
        }
    }

    private static string? IfNotable(string subject, Departure? departure, double notable) =>
        departure is { Usual: > 0 } known && Math.Abs(known.Share - 1) >= notable ? AsShare(subject, known) : null;

    private static string AsShare(string subject, Departure departure) =>
        $"{subject} {100 * departure.Share:0} % of normal.";

    private string? AboutSnow() =>
        SnowMm switch
        {
            { Usual: >= LeastSnowMm } snow => AsShare("The snowpack is", snow),
            { Now: >= 2 * LeastSnowMm } snow => $"Snow holds {snow.Now:0} mm of water, where little or none is normal.",
            _ => null,
        };
}
