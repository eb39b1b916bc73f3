using HydroStream.Feeds.Meters;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Reads a meter's columns into the plant's mean power, whether they hold power, energy or a counter.
/// </summary>
internal sealed class MeterReader(TableOutline outline, TableRequest request, CellReader cells, ReadingLog log)
{
    /// <summary>Without the plant's capacity, this many rises and no falls are needed to show a counter.</summary>
    private const int RisesOfCounter = 5;

    /// <summary>
    /// A counter and a column of power may differ by this share, since they are not for the same intervals.
    /// </summary>
    private const double MeanTolerance = 0.15;

    /// <summary>
    /// Without the plant's capacity, a counter's usual power times this stands in for the most that it can make.
    /// </summary>
    private const double MostOverUsual = 20;

    private static readonly Unit Kwh = new(Factor: 1, HoursPower: -1) { Name = "kWh" };
    private static readonly TimeSpan LongestUnchangedState = TimeSpan.FromDays(30);

    private enum Form
    {
        Energy,
        Counter,
        Power,
    }

    private string Source => outline.Sheet.Source;

    private double Scale => request.Options.Scale ?? 1;

    /// <summary>Of several ways to the output the most exact is taken, provided that the others agree.</summary>
    public TableSeries ReadSeries(string station, List<ColumnHeading> headings)
    {
        var outputs = MeterColumns.GroupParts(headings).Select(ReadSum).OrderBy(output => output.Form).ToList();
        var chosen = outputs[0];
        if (outputs.Skip(1).FirstOrDefault(other => Disagree(chosen, other)) is { } rival)
        {
            throw ColumnAgreement.Error(outline.Sheet, Quantity.Power, chosen.Heading, rival.Heading);
        }
        if (MeterColumns.IsImport(chosen.Heading) && request.Options.Columns.Count == 0)
        {
            log.Notes.Add(
                $"{Source}: '{chosen.Heading.Text}' is taken as the plant's output, although its name says that it is "
                    + "drawn from the grid. Export the feed-in, or confirm the column with `columns:`."
            );
        }
        return new TableSeries(
            station,
            Quantity.Power,
            MeterSign.WithoutDraw(chosen.PowersKw, request.CapacityKw),
            chosen.Origin
        )
        {
            IsFromAmounts = chosen.Form != Form.Power,
        };
    }

    private static bool Disagree(Output chosen, Output other)
    {
        if (chosen.Form == other.Form && chosen.Form != Form.Counter)
        {
            return ColumnAgreement.Disagree(chosen.PowersKw, other.PowersKw);
        }
        var chosenKw = MeanKw(chosen.PowersKw);
        return Math.Abs(chosenKw - MeanKw(other.PowersKw)) > MeanTolerance * chosenKw;
    }

    private static double MeanKw(IEnumerable<Reading> powersKw)
    {
        var known = powersKw.Where(power => double.IsFinite(power.Value)).ToList();
        return known.Sum(power => power.Value * (power.End - power.Start).TotalHours)
            / known.Sum(power => (power.End - power.Start).TotalHours);
    }

    private Output ReadSum(List<ColumnHeading> parts)
    {
        var unitNotes = new List<string>();
        var units = parts.ConvertAll(part => UnitConversion.For(Source, Quantity.Power, part, request, unitNotes).Unit);
        var columns = parts.ConvertAll(part => cells.AsWritten(Quantity.Power, part));
        var isUnitAssumed = unitNotes.Count > 0;
        var unit = isUnitAssumed ? Kwh : units[0];
        var names = string.Join(" + ", parts.Select(part => $"'{part.Text}'"));

        var isReversed = MeterSign.ExportIsNegative(ToPowerKw(columns[0], units[0]), request.CapacityKw);
        if (isReversed)
        {
            columns = columns.ConvertAll(MeterSign.Reversed);
            names += ", in which export is negative";
        }
        if (unit.IsAmount && columns.Zip(parts).Any(column => IsCounter(column.First, column.Second, unit)))
        {
            if (isUnitAssumed)
            {
                log.Notes.Add(
                    $"{Source}: the counter states no unit and is taken as kWh. Set `unit:` to confirm or change that."
                );
            }
            log.Decisions.Add("Interval: from each reading of the counter to the next.");
            var counted = columns.Zip(units, (counts, own) => FromCounter(counts, isUnitAssumed ? Kwh : own));
            return new Output(
                Form.Counter,
                parts[0],
                counted.Aggregate(AddCounters),
                $"a counter of {unit.Name} in {names}"
            );
        }

        log.Notes.AddRange(unitNotes);
        if (units[0].IsAmount)
        {
            log.Decisions.Add($"Interval: {cells.Times.Account}.");
        }

        var powersKw = columns.Zip(units, ToPowerKw).Aggregate((sum, part) => [.. sum.Zip(part, Add)]);
        var origin = $"{units[0].Name ?? "kW"} in {names}";
        return units[0].IsAmount
            ? new Output(Form.Energy, parts[0], powersKw, origin)
            : new Output(Form.Power, parts[0], HoldIfIrregular(powersKw), origin);
    }

    /// <summary>A register that is not in use may be left empty.</summary>
    private static Reading Add(Reading sum, Reading part)
    {
        if (double.IsNaN(sum.Value) || double.IsNaN(part.Value))
        {
            return double.IsNaN(sum.Value) ? part : sum;
        }
        return sum with { Value = sum.Value + part.Value, Quality = QualityFlags.Worse(sum.Quality, part.Quality) };
    }

    /// <summary>Adds two counters' powers over the intervals between those instants at which both were read.</summary>
    private static List<Reading> AddCounters(List<Reading> first, List<Reading> second)
    {
        static IEnumerable<DateTimeOffset> Edges(List<Reading> powers) =>
            powers.Select(power => power.Start).Concat(powers.TakeLast(1).Select(power => power.End));

        var edges = Edges(first).Intersect(Edges(second)).ToList();
        int IntervalOf(Reading power)
        {
            var found = edges.BinarySearch(power.Start);
            return found >= 0 ? found : ~found - 1;
        }

        var byInterval = first.Concat(second).ToLookup(IntervalOf);
        var sums = new List<Reading>();
        for (var i = 0; i + 1 < edges.Count; i++)
        {
            var kwh = byInterval[i].Sum(power => power.Value * (power.End - power.Start).TotalHours);
            var quality = byInterval[i].Max(power => power.Quality);
            sums.Add(new Reading(edges[i], edges[i + 1], kwh / (edges[i + 1] - edges[i]).TotalHours, quality));
        }
        return sums;
    }

    private Reading[] ToPowerKw(Reading[] written, Unit unit) =>
        Array.ConvertAll(written, reading =>
            reading with
            {
                Value = unit.Convert(reading.Value * Scale, reading.End - reading.Start),
            }
        );

    private bool IsCounter(Reading[] written, ColumnHeading heading, Unit unit)
    {
        if (request.Options.Accumulation is { } chosen)
        {
            return chosen != AccumulationPeriod.Step;
        }
        var pattern = new CounterPattern(written);
        if (!pattern.MayBeCounter || heading.NamesCounter)
        {
            return pattern.MayBeCounter;
        }
        if (request.CapacityKw is { } capacityKw)
        {
            var impossible = ToPowerKw(written, unit)
                .Count(power => power.Value > MeterScreening.MostOverload * capacityKw);
            var isTooLargeForSteps = impossible > Math.Max(1, written.Length / 50);
            return pattern.Rises > 0 && isTooLargeForSteps;
        }
        if (pattern.Rises < RisesOfCounter * (1 + pattern.Restarts / 2))
        {
            return false;
        }
        if (RisesToFullLoad(written))
        {
            log.Notes.Add(
                $"{Source}: '{heading.Text}' rises and then stays level, and is taken as a plant that "
                    + "reaches full load. "
                    + "If it is a counter, set `accumulation:` to run."
            );
            return false;
        }
        log.Notes.Add(
            $"{Source}: '{heading.Text}' hardly ever falls, and is taken as a counter. "
                + "If each row is the energy of its own interval, set `accumulation:` to step."
        );
        return true;
    }

    /// <summary>As a counter, such a record would be of a new meter on a plant that soon stops for long.</summary>
    private static bool RisesToFullLoad(Reading[] written)
    {
        var last = written[^1].Value;
        var levelCount = Enumerable.Reverse(written).TakeWhile(reading => reading.Value == last).Count();
        return levelCount > written.Length / 4 && written[0].Value < last / 2;
    }

    private List<Reading> FromCounter(Reading[] written, Unit unit)
    {
        var counts = written
            .Zip(cells.Times.Instants, (count, time) => count with { Start = time, End = time })
            .ToList();
        var pattern = new CounterPattern(counts);
        var kwhPerCount = unit.Factor * Scale;
        var mostKw = MeterScreening.MostOverload * request.CapacityKw ?? MostOverUsual * UsualKw(counts, kwhPerCount);
        var restartsDaily = request.Options.Accumulation is { } chosen
            ? chosen == AccumulationPeriod.Day
            : pattern.RestartsDaily
                && pattern.Restarts >= Math.Max(1, (counts[^1].Start - counts[0].Start).Days / 2)
                && counts.Max(count => count.Value) * kwhPerCount <= mostKw * (Hour.PerDay + 1);
        return new EnergyCounter(kwhPerCount, mostKw) { RestartsDaily = restartsDaily }.ToPowerKw(counts);
    }

    /// <summary>The median power of the steps in which the counter rose.</summary>
    private static double UsualKw(List<Reading> counts, double kwhPerCount)
    {
        var powersKw = counts
            .Zip(counts.Skip(1), (earlier, later) =>
                (later.Value - earlier.Value) / (later.Start - earlier.Start).TotalHours
            )
            .Where(rate => rate > 0)
            .Order()
            .ToList();
        return powersKw.Count == 0 ? 0 : kwhPerCount * powersKw[(powersKw.Count - 1) / 2];
    }

    private Reading[] HoldIfIrregular(Reading[] powersKw)
    {
        var times = cells.Times;
        var recordsChanges = cells.RecordsChanges && !times.HasStatedIntervals;
        if (!recordsChanges && !Sampling.IsIrregular(times))
        {
            log.Decisions.Add($"Interval: {times.Account}.");
            return powersKw;
        }
        log.Decisions.Add("Interval: each value holds until the next row, because the rows follow no fixed step.");
        return Sampling.Held(
            powersKw,
            times.Instants,
            recordsChanges ? LongestUnchangedState : Sampling.LongestUsualGap(times.Instants)
        );
    }

    /// <summary>One way to the plant's output, and the first of the columns that it comes from.</summary>
    private sealed record Output(Form Form, ColumnHeading Heading, IReadOnlyList<Reading> PowersKw, string Origin);
}
