using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>Tells a what-if run from one that really issues a forecast.</summary>
internal static class WhatIf
{
    /// <summary>
    /// Format 1 filed forecasts under perfect weather among the real ones, so the newest may not be real.
    /// </summary>
    private const int NewestForecastsSearched = 24;

    /// <summary>
    /// A run is a what-if when it could displace a real forecast: it uses perfect weather, or its clock is set before
    /// the newest real forecast or into the future. A store without real forecasts is a study, which files all of them.
    /// </summary>
    public static bool Is(Session session, Basin basin, RunMode mode, Hour now)
    {
        if (mode.IsLive || NewestRealIssue(session, basin) is not { } newest)
        {
            return false;
        }
        var isAnotherTime = now < newest || now > TimeProvider.System.CurrentHour();
        return (mode.SetsTime && isAnotherTime) || (mode.PerfectWeather && UsesObservedWeather(session, basin, now));
    }

    private static bool UsesObservedWeather(Session session, Basin basin, Hour now)
    {
        var future = new BasinWeather(session, basin).Future(
            HourRange.From(now, basin.Configuration.ForecastHours),
            perfect: true
        );
        return future is not null && future.ReadMember(0).Basis.Values.Contains((float)WeatherBasis.Perfect);
    }

    private static Hour? NewestRealIssue(Session session, Basin basin) =>
        basin.Catchment.Stations.Max(station => NewestRealIssue(session, station.Id));

    private static Hour? NewestRealIssue(Session session, string stationId)
    {
        var numbers = session.Forecasts.Numbers(stationId, from: IssuedForecast.NumberOf(Hour.Earliest));
        var newest = IssuedForecast.LastRealOf(session, stationId, numbers.TakeLast(NewestForecastsSearched));
        return newest is { UsesPerfectWeather: false } ? newest.Range.Start : null;
    }
}
