using HydroStream.Hydrology.WeatherError;

namespace HydroStream.Storage.Documents;

/// <summary>
/// How a basin's own weather forecasts have erred. It is worked out once a day, and kept until the next.
/// </summary>
/// <param name="Signature">A signature of the day, the model's setup and the runs that were scored.</param>
/// <param name="Errors">The errors.</param>
internal sealed record ScoredWeather(string Signature, WeatherErrors Errors)
{
    public static ScoredWeather? Of(Session session) => session.Documents.Get<ScoredWeather>(StoreKeys.ScoredWeather);
}
