using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Storage.Documents;

/// <summary>One hour of a forecast.</summary>
internal readonly record struct ForecastHour(
    Hour Time,
    Band FlowM3s,
    Band PowerKw,
    Limit Limit,
    WeatherBasis Weather,
    double RainMm
);

/// <summary>A station's forecast as issued. Power is NaN for a gauge.</summary>
internal sealed class IssuedForecast(ForecastSummary summary, HourlySeries table)
{
    /// <summary>Three quantiles of flow and of power, the limit, the weather's basis and the rain.</summary>
    public const int Columns = 9;

    /// <summary>The one number under which a what-if forecast is kept. It lies before every hour of issue.</summary>
    public const long WhatIfNumber = long.MinValue;

    private const int EditionsPerHour = 10_000;

    public ForecastSummary Summary => summary;

    public HourRange Range => table.Range;

    public IEnumerable<ForecastHour> Hours => Enumerable.Range(0, Range.Length).Select(i => this[Range.Start + i]);

    /// <summary>Whether observed weather stood in for the weather forecast in any hour.</summary>
    public bool UsesPerfectWeather => Hours.Any(hour => hour.Weather == WeatherBasis.Perfect);

    public ForecastHour this[Hour hour]
    {
        get
        {
            var row = table.Row(hour);
            return new ForecastHour(
                hour,
                FlowM3s: new Band(row[0], row[1], row[2]),
                PowerKw: new Band(row[3], row[4], row[5]),
                Limit: (Limit)row[6],
                Weather: (WeatherBasis)row[7],
                RainMm: row[8]
            );
        }
    }

    /// <summary>Writes one hour into a table of <see cref="Columns"/> columns, as the indexer reads it.</summary>
    public static void WriteHour(HourlySeries table, ForecastHour hour)
    {
        var row = table.Row(hour.Time);
        row[0] = (float)hour.FlowM3s.P10;
        row[1] = (float)hour.FlowM3s.P50;
        row[2] = (float)hour.FlowM3s.P90;
        row[3] = (float)hour.PowerKw.P10;
        row[4] = (float)hour.PowerKw.P50;
        row[5] = (float)hour.PowerKw.P90;
        row[6] = (float)hour.Limit;
        row[7] = (float)hour.Weather;
        row[8] = (float)hour.RainMm;
    }

    /// <summary>The first number of the forecasts issued in an hour.</summary>
    public static long NumberOf(Hour issued) => (long)issued.Index * EditionsPerHour;

    public static Hour HourOf(long number) => new((int)Math.Floor((double)number / EditionsPerHour));

    public static IssuedForecast? Load(Session session, string station, long number)
    {
        if (session.Forecasts.Get(station, number) is not { } body)
        {
            return null;
        }
        var stored = DocumentJson.UnpackWith<ForecastSummary>(body);
        return new IssuedForecast(stored.Header, stored.Series[0]);
    }

    /// <summary>
    /// The last real one among the editions of an hour, or else the last of all. Format 1 filed a run under perfect
    /// weather as a later edition of the real forecast.
    /// </summary>
    public static IssuedForecast? LastRealOf(Session session, string station, IEnumerable<long> editions)
    {
        IssuedForecast? last = null;
        foreach (var number in editions.Reverse())
        {
            var forecast = Load(session, station, number);
            if (forecast is { UsesPerfectWeather: false })
            {
                return forecast;
            }
            last ??= forecast;
        }
        return last;
    }

    /// <summary>Files the forecast beside the earlier ones, unless it is the same as the last of its hour.</summary>
    /// <returns>Its number.</returns>
    public long Save(Session session, string station)
    {
        var firstOfHour = NumberOf(Range.Start);
        var lastOfHour = firstOfHour + EditionsPerHour - 1;
        var body = DocumentJson.PackWith(summary, table);
        var previous = session.Forecasts.Last(station, atMost: lastOfHour);
        if (previous is { Number: not WhatIfNumber } same && same.Body.AsSpan().SequenceEqual(body))
        {
            return same.Number;
        }
        var next = previous?.Number + 1 ?? firstOfHour;
        var number = Math.Clamp(next, firstOfHour, lastOfHour);
        session.Forecasts.Put(station, number, body);
        return number;
    }

    /// <summary>Keeps the forecast apart from those that were issued, in place of the last what-if.</summary>
    /// <returns>Its number.</returns>
    public long SaveAsWhatIf(Session session, string station)
    {
        session.Forecasts.Put(station, WhatIfNumber, DocumentJson.PackWith(summary, table));
        return WhatIfNumber;
    }
}
