using System.Text.Json.Serialization;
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

/// <summary>The energy of some hours, from the sums of whole traces. Hours that were over at the time of issue count as they were.</summary>
/// <param name="Hours">A local day or week.</param>
/// <param name="Kwh">Its energy.</param>
/// <param name="CoveredHours">Fewer than all where the forecast ends early.</param>
internal sealed record PeriodEnergy(HourRange Hours, Band Kwh, int CoveredHours);

/// <summary>What a forecast says besides its hours.</summary>
/// <param name="Basis">What its band rests on.</param>
/// <param name="Members">The number of weather members.</param>
/// <param name="Days">From today on; none for a gauge.</param>
/// <param name="Week">Today and the next six days.</param>
internal sealed record ForecastSummary(
    BandBasis Basis,
    int Members,
    IReadOnlyList<PeriodEnergy> Days,
    PeriodEnergy? Week
)
{
    [JsonIgnore]
    public double? TodayKwh => MedianKwh(Days.ElementAtOrDefault(0));

    [JsonIgnore]
    public double? TomorrowKwh => MedianKwh(Days.ElementAtOrDefault(1));

    [JsonIgnore]
    public double? WeekKwh => MedianKwh(Week);

    /// <summary>A period that the forecast covers only in part has no figure, since it would read as a poor one.</summary>
    private static double? MedianKwh(PeriodEnergy? energy) =>
        energy is not null && energy.CoveredHours == energy.Hours.Length ? energy.Kwh.P50 : null;
}

/// <summary>A station's forecast as issued. Power is NaN for a gauge.</summary>
internal sealed class IssuedForecast(ForecastSummary summary, HourlySeries table)
{
    /// <summary>Three quantiles of flow and of power, the limit, the weather's basis and the rain.</summary>
    public const int Columns = 9;

    private const int EditionsPerHour = 10_000;

    public ForecastSummary Summary => summary;

    public HourRange Range => table.Range;

    public IEnumerable<ForecastHour> Hours => Enumerable.Range(0, Range.Length).Select(i => this[Range.Start + i]);

    public ForecastHour this[Hour hour]
    {
        get
        {
            var row = table.Row(hour);
            return new(
                hour,
                new(row[0], row[1], row[2]),
                new(row[3], row[4], row[5]),
                (Limit)row[6],
                (WeatherBasis)row[7],
                row[8]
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

    public static IssuedForecast? Load(Session session, string station, long number) =>
        session.Forecasts.Get(station, number) is { } body
        && DocumentJson.UnpackWith<ForecastSummary>(body) is var (summary, series)
            ? new(summary, series[0])
            : null;

    /// <summary>Files the forecast beside the earlier ones, unless it is the same as the last of its hour.</summary>
    /// <returns>Its number.</returns>
    public long Save(Session session, string station)
    {
        var (first, body) = (NumberOf(Range.Start), DocumentJson.PackWith(summary, table));
        var last = session.Forecasts.Last(station, first + EditionsPerHour - 1);
        if (last is { } same && same.Body.AsSpan().SequenceEqual(body))
        {
            return same.Number;
        }
        var number = Math.Clamp(last?.Number + 1 ?? first, first, first + EditionsPerHour - 1);
        session.Forecasts.Put(station, number, body);
        return number;
    }
}
