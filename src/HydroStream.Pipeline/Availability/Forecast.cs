using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;
using HydroStream.Pipeline.Flow;
using HydroStream.Storage;

namespace HydroStream.Pipeline.Availability;

internal sealed record ForecastHour(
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
internal sealed record Energy(HourRange Hours, Band Kwh, int CoveredHours);

/// <summary>What a forecast says besides its hours.</summary>
/// <param name="Basis">What its band rests on.</param>
/// <param name="Members">The number of weather members.</param>
/// <param name="Days">From today on; none for a gauge.</param>
/// <param name="Week">Today and the next six days.</param>
internal sealed record ForecastSummary(BandBasis Basis, int Members, IReadOnlyList<Energy> Days, Energy? Week);

/// <summary>A station's forecast as issued. Power is NaN for a gauge.</summary>
internal sealed class Forecast(ForecastSummary summary, HourlySeries table)
{
    private const int Columns = 9;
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

    /// <summary>The first number of the forecasts issued in an hour.</summary>
    public static long NumberOf(Hour issued) => (long)issued.Index * EditionsPerHour;

    public static Hour HourOf(long number) => new((int)Math.Floor((double)number / EditionsPerHour));

    public static Forecast? Load(Session session, string station, long number) =>
        session.Forecasts.Get(station, number) is { } body
        && Codec.UnpackWith<ForecastSummary>(body) is var (summary, series)
            ? new(summary, series[0])
            : null;

    /// <param name="outlook">The flow traces.</param>
    /// <param name="curve">Null for a gauge.</param>
    /// <param name="calendar">For local days.</param>
    /// <param name="todayM3s">The flow of today's hours that are over.</param>
    public static Forecast Issue(Outlook outlook, PowerCurve? curve, LocalCalendar calendar, HourlySeries todayM3s)
    {
        var (table, powerKw) = (new HourlySeries(outlook.FlowM3s.Range, Columns), curve?.Of(outlook.FlowM3s));
        var sorted = new float[outlook.FlowM3s.Columns];
        Band BandOf(HourlySeries traces, Hour hour)
        {
            traces.Row(hour).CopyTo(sorted);
            return Band.Of(sorted);
        }
        for (var hour = table.Range.Start; hour < table.Range.End; hour++)
        {
            // Power comes from each trace's own flow, because a flood can stop a plant: more flow may mean less power.
            var (flow, power) = (
                BandOf(outlook.FlowM3s, hour),
                powerKw is null ? new(double.NaN, double.NaN, double.NaN) : BandOf(powerKw, hour)
            );
            ReadOnlySpan<double> row =
            [
                flow.P10,
                flow.P50,
                flow.P90,
                power.P10,
                power.P50,
                power.P90,
                (double)(curve?.At(flow.P50, hour).Limit ?? Limit.Flow),
                outlook.Basis[hour],
                outlook.RainMm[hour],
            ];
            for (var column = 0; column < Columns; column++)
            {
                table.Row(hour)[column] = (float)row[column];
            }
        }
        if (curve is null || powerKw is null)
        {
            return new(new(outlook.Label.Basis, outlook.Label.Members, [], null), table);
        }

        var (today, todayKw) = (calendar.TimeOf(table.Range.Start).Date, curve.Of(todayM3s));
        Energy Over(HourRange hours)
        {
            var (ahead, over) = (hours.Intersect(table.Range), todayKw.Rows(hours.Intersect(todayKw.Range)).ToArray());
            var overKwh = over.Sum();
            return new(
                hours,
                Band.Of(Array.ConvertAll(powerKw.Means(ahead), meanKw => meanKw * ahead.Length + overKwh)),
                over.Length + ahead.Length
            );
        }
        var days = Enumerable
            .Range(0, 60)
            .Select(day => calendar.Days(today.PlusDays(day)))
            .TakeWhile(day => day.Start < table.Range.End);
        return new(
            new(outlook.Label.Basis, outlook.Label.Members, [.. days.Select(Over)], Over(calendar.Days(today, 7))),
            table
        );
    }

    /// <summary>Files the forecast beside the earlier ones, unless it is the same as the last of its hour.</summary>
    /// <returns>Its number.</returns>
    public long Save(Session session, string station)
    {
        var (first, body) = (NumberOf(Range.Start), Codec.PackWith(summary, table));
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
