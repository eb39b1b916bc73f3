using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>The columns that exports and the API promise. Add to them freely; rename none.</summary>
internal static class StationReports
{
    public static Table History(StationView station, HourRange range) =>
        Table
            .Of(station.History(range))
            .Time("time", hour => hour.Time.Start)
            .Number("flow_m3s", hour => hour.FlowM3s)
            .Number("model_flow_m3s", hour => hour.ModelFlowM3s)
            .Number("power_kw", hour => hour.Output?.PowerKw)
            .Text("limit", hour => hour.Output?.Limit.ToSnakeCase())
            .Number("precipitation_mm", hour => hour.RainMm)
            .Text("weather", hour => hour.Weather.ToSnakeCase());

    public static Table Forecast(StationView station) => Forecasts(station, [station.RequireForecast()]);

    public static Table Issued(StationView station, Hour hour)
    {
        var forecast = station.ForecastAsOf(hour)
            ?? throw new NotFoundException(
                $"No forecast for '{station.Point.Id}' was issued by {hour}, or none is kept."
            );
        return Forecasts(station, [forecast]);
    }

    public static Table Forecasts(StationView station, HourRange issued) =>
        Forecasts(station, station.ForecastsIssuedIn(issued));

    public static Table Readings(StationView station, HourRange range) =>
        Table
            .Of(station.Readings(range))
            .Time("start", reading => reading.Start)
            .Time("end", reading => reading.End)
            .Number("flow_m3s", reading => station.Curve is null ? reading.Value : null)
            .Number("power_kw", reading => station.Curve is null ? null : reading.Value)
            .Text("quality", reading => reading.Quality.ToSnakeCase());

    /// <summary>Without a start, it begins a week before the end of the history.</summary>
    public static Table Catchment(StationView station, HourRange range)
    {
        var hours =
            range.Start == Hour.Earliest
                ? range with
                {
                    Start = Hour.Min(range.End, station.State.History.End) - Hour.PerWeek,
                }
                : range;
        return Table
            .Of(station.Read(session => new CatchmentWeather(session, station.Basin, station.Station).Over(hours)))
            .Time("time", hour => hour.Time.Start)
            .Number("temperature_c", hour => hour.TemperatureC)
            .Number("snow_mm", hour => hour.SnowMm)
            .Text("basis", hour => hour.IsForecast ? "forecast" : "past");
    }

    public static Table Fleet(IEnumerable<FleetHour> hours) =>
        Table
            .Of(hours)
            .Time("time", hour => hour.Time.Start)
            .Number("power_p10_kw", hour => hour.PowerKw.P10)
            .Number("power_p50_kw", hour => hour.PowerKw.P50)
            .Number("power_p90_kw", hour => hour.PowerKw.P90)
            .Text("basis", hour => hour.IsForecast ? "forecast" : "past")
            .Number("plants", hour => hour.Plants);

    public static Table Energy(StationView station) =>
        Table
            .Of(station.RequireForecast().Summary.Days)
            .Text("day", day => $"{station.Basin.Calendar.TimeOf(day.Hours.Start).Date:uuuu-MM-dd}")
            .Number("energy_p10_kwh", day => day.Kwh.P10)
            .Number("energy_p50_kwh", day => day.Kwh.P50)
            .Number("energy_p90_kwh", day => day.Kwh.P90)
            .Number("hours", day => day.CoveredHours)
            .Time("time", day => station.Basin.Calendar.StartOf(station.Basin.Calendar.TimeOf(day.Hours.Start).Date));

    private static Table<ForecastRow> Forecasts(StationView station, IEnumerable<IssuedForecast> forecasts) =>
        Table
            .Of(forecasts.SelectMany(forecast => forecast.Hours.Select(hour => new ForecastRow(forecast, hour))))
            .Time("time", row => row.Hour.Time.Start)
            .Number("flow_p10_m3s", row => row.Hour.FlowM3s.P10)
            .Number("flow_p50_m3s", row => row.Hour.FlowM3s.P50)
            .Number("flow_p90_m3s", row => row.Hour.FlowM3s.P90)
            .Number("power_p10_kw", row => row.Hour.PowerKw.P10)
            .Number("power_p50_kw", row => row.Hour.PowerKw.P50)
            .Number("power_p90_kw", row => row.Hour.PowerKw.P90)
            .Text("limit", row => station.State.Plant is null ? null : row.Hour.Limit.ToSnakeCase())
            .Number("precipitation_mm", row => row.Hour.RainMm)
            .Text("weather", row => row.Hour.Weather.ToSnakeCase())
            .Text("band", row => row.Forecast.Summary.Basis.ToSnakeCase())
            .Time("issued", row => row.Forecast.Range.Start.Start);

    /// <param name="station">The site or gauge.</param>
    /// <param name="period">rolling, all, or a month from 1 to 12.</param>
    public static Table Duration(StationView station, string period) =>
        Duration(
            period switch
            {
                "rolling" => station.RollingCurve(),
                "all" => station.WholeRecordCurve(),
                _ when int.TryParse(period, out var month) && month is >= 1 and <= 12 => station.MonthCurve(month),
                _ => throw new InputException("The period must be rolling, all, or a month from 1 to 12."),
            }
        );

    public static Table<DurationPoint> Duration(List<DurationPoint> curve) =>
        Table
            .Of(curve)
            .Number("exceedance_pct", point => point.ExceedancePct)
            .Number("flow_m3s", point => point.FlowM3s)
            .Number("power_kw", point => point.PowerKw)
            .Text("source", point => point.IsRegional ? "regional" : "history");

    /// <summary>The hours that start at or after one time and before another; either may be left open.</summary>
    public static HourRange Range(DateTimeOffset? from, DateTimeOffset? to)
    {
        if (from >= to)
        {
            throw new InputException("`from` must come before `to`, which is not included.");
        }
        var start = from is null ? Hour.Earliest : Hour.Ceiling(from.Value);
        var end = to is null ? Hour.Latest : Hour.Ceiling(to.Value);
        return new HourRange(start, end);
    }

    private readonly record struct ForecastRow(IssuedForecast Forecast, ForecastHour Hour);
}
