using System.Text.Json;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Feeds.Gauges;

/// <summary>A value as an agency gives it, before units, intervals and order are settled.</summary>
/// <param name="Station">The agency's code.</param>
/// <param name="Time">As written.</param>
/// <param name="Daily">Whether it is the mean of the day that starts then; otherwise it is an instant.</param>
/// <param name="Value">NaN or a sentinel when missing.</param>
/// <param name="Unit">As written.</param>
/// <param name="Quality">The agency's remarks.</param>
internal readonly record struct AgencyValue(
    string Station,
    string? Time,
    bool Daily,
    double Value,
    string? Unit,
    Quality Quality
);

/// <summary>Reads a gauge's record in any form: an agency's reply, one of its saved files, or a user's table.</summary>
internal static class GaugeFile
{
    public static TimeTable Read(string source, byte[] bytes, TableRequest request)
    {
        if (Json.Looks(bytes))
        {
            return Json.Read(source, bytes, root => FromJson(source, root, request));
        }
        var head = TextFile.Decode(bytes[..Math.Min(bytes.Length, 1 << 15)]);
        bool Holds(string text) => head.Contains(text, StringComparison.Ordinal);
        return head.TrimStart().StartsWith('<')
                ? throw new InputException($"{source}: this is a web page or an XML error, not a gauge's record.")
            : Holds("agency_cd\t")
                ? Tabulate(source, Usgs.ParseRdb(source, TextFile.Decode(bytes), request.Quantities[0]), request)
            : Holds("GRDC") && Holds("YYYY-MM-DD;")
                ? Tabulate(source, Grdc.Parse(source, TextFile.Decode(bytes)), request)
            : head.StartsWith("SNIRH", StringComparison.Ordinal)
                ? Tabulate(source, Snirh.Parse(source, TextFile.Decode(bytes), request.Quantities[0]), request)
            : TimeTable.Read(source, bytes, request);
    }

    public static TimeTable FromJson(string source, JsonElement root, TableRequest request)
    {
        var quantity = request.Quantities[0];
        return Tabulate(
            source,
            root.Has("features") ? Usgs.ParseFeatures(source, root, quantity)
                : root.At("value").Has("timeSeries") ? Usgs.ParseLegacy(source, root.At("value"), quantity)
                : root.Has("items") ? EnvironmentAgency.Parse(source, root, quantity)
                : root.Has("data") && root.Has("count") ? Hubeau.Parse(source, root, quantity)
                : root.Items().All(item => item.Has("time")) ? Plain(source, root, quantity)
                : throw new InputException(
                    $"{source}: this JSON is from no gauge provider that we know. Expected [{{\"time\": …, \"{quantity.Column()}\": …}}]."
                ),
            request
        );
    }

    /// <summary>Keeps what measures the quantity, and refuses a reply that has values but none of those.</summary>
    public static List<T> Only<T>(
        string source,
        Quantity quantity,
        IEnumerable<T> items,
        Func<T, bool> fits,
        Func<T, string?> describe
    )
    {
        var all = items.ToList();
        return all.FindAll(item => fits(item)) is var fitting && (fitting.Count > 0 || all.Count == 0)
            ? fitting
            : throw new InputException(
                $"{source}: it holds no {quantity.Word()}, only {string.Join(", ", all.Select(describe).Distinct().Take(5))}. "
                    + (
                        quantity == Quantity.Flow
                            ? "Choose a station with flow; a river's level needs a `rating:`."
                            : "Remove `rating:` to read flow."
                    )
            );
    }

    /// <summary>Our own form, which loggers push.</summary>
    private static IEnumerable<AgencyValue> Plain(string source, JsonElement root, Quantity quantity) =>
        root.Items()
            .Select(item =>
                item.At(quantity.Column()).ValueKind is JsonValueKind.Null
                || !double.IsNaN(item.Number(quantity.Column()))
                    ? new AgencyValue(
                        "",
                        item.Text("time"),
                        false,
                        item.Number(quantity.Column()),
                        null,
                        Qualities.Of(item.Text("quality"))
                    )
                    : throw new InputException($"{source}: each reading needs `{quantity.Column()}`, a number or null.")
            );

    private static TimeTable Tabulate(string source, IEnumerable<AgencyValue> values, TableRequest request)
    {
        var (quantity, options) = (request.Quantities[0], request.Options);
        var zone = options.Timezone ?? DateTimeZone.Utc;
        Reading Read(AgencyValue value)
        {
            if (
                Stamp.Parse(value.Time ?? "", numbersToo: true) is not { } stamp
                || stamp.Local(DateOrder.DayFirst) is not { } local
            )
            {
                throw new InputException($"{source}: '{Sheet.Excerpt(value.Time ?? "")}' is not a time.");
            }
            DateTimeOffset Place(LocalDateTime time) =>
                stamp.Offset is { } offset
                    ? time.WithOffset(offset).ToDateTimeOffset()
                    : zone.AtLeniently(time).ToDateTimeOffset();
            var (start, end) = (Place(local), value.Daily ? Place(local.PlusDays(1)) : Place(local));
            if (value.Unit is null && options.Interval is { } interval)
            {
                (start, end) = options.Stamp == StampMarks.End ? (start - interval, start) : (start, start + interval);
            }
            var unit = Units.Chosen(quantity, options)
                ?? (value.Unit is null ? Unit.Ours : Units.Find(quantity, value.Unit))
                ?? throw new InputException(
                    $"{source}: '{Sheet.Excerpt(value.Unit ?? "")}' is not a unit of {quantity.Word()}. Set `unit:`."
                );
            return new Conversion(quantity, unit, request).Apply(
                start,
                end,
                Numbers.IsSentinel(value.Value) ? double.NaN : value.Value,
                value.Quality
            );
        }

        // Where an agency gives a time twice, the better reading counts; two that are as good must agree.
        Reading Settle(IEnumerable<Reading> same) =>
            same.OrderBy(reading => reading.Quality).ToList() switch
            {
                [var a, var b, ..]
                    when a.Quality == b.Quality && Math.Abs(a.Value - b.Value) > 0.05 * Math.Abs(a.Value) =>
                    options.Repeats switch
                    {
                        null => throw new InputException(
                            $"{source}: {a.Start.ToIso()} has two values that disagree, perhaps from two sensors. Set `repeats:` to first or last."
                        ),
                        var chosen => chosen == RepeatedRows.First ? a : b,
                    },
                var ranked => ranked[0],
            };
        return new(
            [
                .. values
                    .GroupBy(value => value.Station)
                    .Select(station => new TableSeries(
                        station.Key,
                        quantity,
                        [.. station.Select(Read).GroupBy(r => r.Start).Select(Settle).OrderBy(r => r.Start)],
                        station.First().Unit ?? quantity.Column()
                    )),
            ],
            []
        );
    }
}
