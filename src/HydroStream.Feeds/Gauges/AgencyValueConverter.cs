using HydroStream.Feeds.Meters;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Feeds.Gauges;

/// <summary>Turns an agency's values into the series of each station, in order and in the standard unit.</summary>
internal sealed class AgencyValueConverter(string source, TableRequest request)
{
    /// <summary>Two values for one time agree when they differ by at most this share of the first.</summary>
    private const double AgreementTolerance = 0.05;

    private Quantity Quantity => request.Quantities[0];

    private ReadOptions Options => request.Options;

    public TimeSeriesTable ToTable(IEnumerable<AgencyValue> values)
    {
        var series = values.GroupBy(value => (value.Station, value.SeriesId)).Select(group => ToSeries([.. group]));
        var table = new TimeSeriesTable([.. series], Notes: [])
        {
            Decisions = ["Layout: a provider's own format, which gives the unit and the interval of each value."],
        };
        return table.WithDoubts(source, request);
    }

    private TableSeries ToSeries(List<AgencyValue> values)
    {
        var readings = values
            .Select(ToReading)
            .GroupBy(reading => reading.Start)
            .Select(ChooseAmongRepeats)
            .OrderBy(reading => reading.Start)
            .ToList();
        if (Quantity == Quantity.Power)
        {
            var isReversed = MeterSign.ExportIsNegative(readings, request.CapacityKw);
            readings =
            [
                .. MeterSign.WithoutDraw(isReversed ? MeterSign.Reversed(readings) : readings, request.CapacityKw),
            ];
        }
        var origin = values[0].Unit ?? Quantity.ColumnName();
        return new TableSeries(values[0].Station, Quantity, readings, origin) { SeriesId = values[0].SeriesId };
    }

    private Reading ToReading(AgencyValue value)
    {
        var interval = IntervalOf(value);
        var conversion = new UnitConversion(Quantity, UnitOf(value), request);
        var number = NumberParser.IsSentinel(value.Value) ? double.NaN : value.Value;
        if (Quantity == Quantity.Power && number < 0)
        {
            // The sign is kept, since only the whole series shows whether it marks export.
            var size = conversion.Apply(interval.Start, interval.End, -number, value.Quality);
            return size with { Value = -size.Value };
        }
        return conversion.Apply(interval.Start, interval.End, number, value.Quality);
    }

    private TimeInterval IntervalOf(AgencyValue value)
    {
        var text = value.Time ?? "";
        var stamp = Timestamp.Parse(text, numbersToo: true);
        if (stamp?.Local(DateOrder.DayFirst) is not { } local)
        {
            throw new InputException($"{source}: '{Sheet.Excerpt(text)}' is not a time.");
        }
        var offset = stamp.Value.Offset;
        var time = ToInstant(local, offset);

        // Only HydroStream's own JSON, which names no unit, takes its interval from the user's settings.
        if (value.Unit is null && Options.Interval is { } length)
        {
            return Options.Stamp == IntervalEdge.End
                ? new TimeInterval(time - length, time)
                : new TimeInterval(time, time + length);
        }
        var end = value.Daily ? ToInstant(local.PlusDays(1), offset) : time + value.Length;
        return new TimeInterval(time, end);
    }

    private DateTimeOffset ToInstant(LocalDateTime local, Offset? offset)
    {
        if (offset is not null)
        {
            return local.WithOffset(offset.Value).ToDateTimeOffset();
        }
        var zone = Options.Timezone ?? DateTimeZone.Utc;
        return zone.AtLeniently(local).ToDateTimeOffset();
    }

    private Unit UnitOf(AgencyValue value)
    {
        if (Units.FromOptions(Quantity, Options) is { } chosen)
        {
            return chosen;
        }
        if (value.Unit is null)
        {
            return Unit.Standard;
        }
        return Units.Find(Quantity, value.Unit)
            ?? throw new InputException(
                $"{source}: '{Sheet.Excerpt(value.Unit)}' is not a unit of {Quantity.DisplayName()}. Set `unit:`."
            );
    }

    /// <summary>Where an agency gives a time twice, the better reading counts. Two equally good must agree.</summary>
    private Reading ChooseAmongRepeats(IEnumerable<Reading> repeats)
    {
        var bestFirst = repeats.OrderBy(reading => reading.Quality).ToList();
        var best = bestFirst[0];
        if (bestFirst.Count == 1 || !Conflict(best, bestFirst[1]))
        {
            return best;
        }
        if (Options.Repeats is null)
        {
            throw new InputException(
                $"{source}: {best.Start.ToIso()} has two values that disagree, perhaps from two sensors. "
                    + "Set `repeats:` to first or last."
            );
        }
        return Options.Repeats == RepeatedRows.First ? best : bestFirst[1];
    }

    private static bool Conflict(Reading a, Reading b) =>
        a.Quality == b.Quality && Math.Abs(a.Value - b.Value) > AgreementTolerance * Math.Abs(a.Value);
}
