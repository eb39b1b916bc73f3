using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>The columns of a table that may hold one quantity.</summary>
internal sealed record QuantityColumns(Quantity Quantity, List<ColumnHeading> Headings);

/// <summary>Reads the value columns of one station's rows into series.</summary>
internal sealed class ColumnReader(TableOutline outline, TableRequest request, CellReader cells, ReadingLog log)
{
    private static readonly TimeSpan LongestLineBetweenBends = TimeSpan.FromDays(31);

    /// <summary>Of several columns for one quantity the first is taken, provided that the others agree.</summary>
    public TableSeries ReadSeries(string station, QuantityColumns columns)
    {
        var quantity = columns.Quantity;
        var explained = columns.Headings.ConvertAll(heading => WithUnitFromPreamble(quantity, heading));
        if (quantity == Quantity.Power)
        {
            return new MeterReader(outline, request, cells, log).ReadSeries(station, explained);
        }
        var candidates = PreferDailyTotal(quantity, PreferRatesToDepths(quantity, explained));
        var heading = candidates[0];
        var conversion = ConversionFor(quantity, heading);
        var readings = Read(quantity, heading, conversion);

        var areDailyExtremes =
            quantity == Quantity.Temperature && candidates is [{ IsSecondary: true }, { IsSecondary: true }];
        foreach (var other in candidates.Skip(1))
        {
            var otherReadings = Read(quantity, other, ConversionFor(quantity, other));
            if (areDailyExtremes)
            {
                // The day's mean is taken to be halfway between its extremes.
                readings = [.. readings.Zip(otherReadings, (a, b) => a with { Value = (a.Value + b.Value) / 2 })];
            }
            else if (ColumnAgreement.Disagree(readings, otherReadings))
            {
                throw ColumnAgreement.Error(outline.Sheet, quantity, heading, other);
            }
        }
        var columnNames = string.Join(" and ", candidates.Take(areDailyExtremes ? 2 : 1).Select(NameOf));
        return new TableSeries(
            station,
            quantity,
            JoinIfIrregular(quantity, conversion.Unit, readings),
            $"{conversion.UnitName} in {columnNames}"
        );
    }

    private static string NameOf(ColumnHeading heading) =>
        heading.AsWritten switch
        {
            { Text: "" } => $"column {heading.Column + 1}",
            var written when ValueColumnFinder.IsUnnamed(written) => $"'{heading.Text}'",
            var written => $"'{written.Text}'",
        };

    private Reading[] Read(Quantity quantity, ColumnHeading heading, UnitConversion conversion)
    {
        var readings = cells.Converted(quantity, heading, conversion);
        if (quantity != Quantity.Precipitation || conversion.Unit.HoursPower != 0 || readings.Length < 2)
        {
            return readings;
        }

        var negativeCount = cells.Times.Steps.Count(step => step.Rows[0][heading.Column] is "-1" or "-1.0" or "-0.1");
        if (negativeCount > readings.Length / 10 && outline.Sheet.Dialect.TraceCodes.Length == 0)
        {
            log.Notes.Add(
                $"{outline.Sheet.Source}: {negativeCount} values of {NameOf(heading)} are just below "
                    + "zero, and are taken as "
                    + "missing. If they stand for a trace or a dry day, replace them with 0."
            );
        }

        var totals = new RainTotals([
            .. readings.Zip(cells.Times.Instants, (total, time) => total with { Start = time, End = time }),
        ]);
        var period = request.Options.Accumulation
            ?? (cells.Times.AreOfRun && !heading.NamesCounter ? AccumulationPeriod.Step : totals.Infer(heading));
        if (period == AccumulationPeriod.Step)
        {
            return readings;
        }

        var kind = period == AccumulationPeriod.Day ? "a total that starts again each day" : "a running total";
        log.Decisions.Add(
            $"Precipitation: {NameOf(heading)} is {kind}, so an amount is its rise from one row to the next."
        );
        if (request.Options.Accumulation is null && !heading.NamesCounter && !RainTotals.NamesDailyTotal(heading))
        {
            log.Notes.Add(
                $"{outline.Sheet.Source}: {NameOf(heading)} hardly ever falls, and is taken as {kind}. "
                    + "If each row is the amount of its own interval, set `accumulation:` to step."
            );
        }

        return totals.ToAmounts(period);
    }

    /// <summary>A flow, level or temperature at irregular times is a curve through its rows.</summary>
    private Reading[] JoinIfIrregular(Quantity quantity, Unit unit, Reading[] readings)
    {
        var times = cells.Times;
        var isState =
            quantity is Quantity.Flow or Quantity.Level or Quantity.Temperature && !unit.IsAmount && !times.AreOfRun;
        var keepsOnlyBends =
            outline.Sheet.Dialect.KeepsOnlyBends && !times.HasStatedIntervals && !Sampling.IsOnWholeHours(times);
        if (!isState || !(keepsOnlyBends || Sampling.IsIrregular(times)))
        {
            log.Decisions.Add($"Interval: {times.Account}.");
            return readings;
        }

        var longestLine = keepsOnlyBends ? LongestLineBetweenBends : Sampling.LongestUsualGap(times.Instants);
        log.Decisions.Add(
            "Interval: the rows follow no fixed step, so they are instants. "
                + $"Straight lines join those up to {TimeWords.Of(longestLine)} apart."
        );
        return CurvePoints.Join(readings, times.Instants, i =>
            times.Instants[i] - times.Instants[i - 1] <= longestLine && !cells.FollowsBreak(i)
        );
    }

    /// <summary>
    /// A home weather station lists its day's total beside a rate, and beside totals of longer periods.
    /// </summary>
    private List<ColumnHeading> PreferDailyTotal(Quantity quantity, List<ColumnHeading> candidates)
    {
        var dailyTotals = candidates.FindAll(RainTotals.NamesDailyTotal);
        var (start, end) = cells.Times.Steps[0].Interval;
        var hasChoice =
            quantity == Quantity.Precipitation && dailyTotals.Count == 1 && end - start < TimeSpan.FromDays(1);
        return hasChoice ? dailyTotals : candidates;
    }

    /// <summary>A depth beside a rate is the same flow, divided by somebody's figure for the area.</summary>
    private static List<ColumnHeading> PreferRatesToDepths(Quantity quantity, List<ColumnHeading> candidates)
    {
        var rates = candidates.FindAll(heading => heading.StatedUnit(quantity) is not { PerArea: true });
        return rates.Count > 0 ? rates : candidates;
    }

    private ColumnHeading WithUnitFromPreamble(Quantity quantity, ColumnHeading heading)
    {
        // Where a line above gives the unit, a whole word in brackets is a remark, as in "flow (daily)".
        var hasRemark =
            heading.UnitLikeText is { Length: > 3 } word
            && word.All(char.IsLetter)
            && outline.Preamble.UnitEntries.Any();
        var statesUnit = heading.StatedUnit(quantity) is not null || (heading.UnitLikeText is not null && !hasRemark);
        var unit = statesUnit ? null : outline.Preamble.UnitOf(quantity, heading);
        if (
            !statesUnit
            && unit is null
            && Units.FromOptions(quantity, request.Options) is null
            && outline.Preamble.UnitEntries.FirstOrDefault() is { } entry
        )
        {
            log.Notes.Add(
                $"{outline.Sheet.Source}, line {entry.Row.Line}: '{Sheet.Excerpt(entry.Value)}' was not "
                    + "understood as a unit of "
                    + $"{quantity.DisplayName()}. Set `unit:` to {Units.Examples(quantity)}."
            );
        }

        return unit is null ? heading : heading.Explained($"{heading.Text} ({unit})");
    }

    private UnitConversion ConversionFor(Quantity quantity, ColumnHeading heading) =>
        UnitConversion.For(outline.Sheet.Source, quantity, heading, request, log.Notes);
}
