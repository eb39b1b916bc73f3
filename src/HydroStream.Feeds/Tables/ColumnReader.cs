using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>The columns of a table that may hold one quantity.</summary>
internal sealed record QuantityColumns(Quantity Quantity, List<ColumnHeading> Headings);

/// <summary>An interval and the rows that give values for it, of which there is usually one.</summary>
internal readonly record struct TimeStep(TimeInterval Interval, ArraySegment<Row> Rows);

/// <summary>Reads the value columns of one station's rows into series.</summary>
internal sealed class ColumnReader(
    Sheet sheet,
    TableRequest request,
    List<ColumnHeading> headings,
    TimeStep[] steps,
    NumberParser numbers,
    List<string> notes
)
{
    /// <summary>Two columns agree when their differences add up to at most this share of the first's total.</summary>
    private const double AgreementTolerance = 0.02;

    /// <summary>Stands for a trace of precipitation, too little to measure.</summary>
    private const string TraceMark = "T";

    /// <summary>Of several columns for one quantity the first is taken, provided that the others agree.</summary>
    public TableSeries ReadSeries(string station, QuantityColumns columns)
    {
        var quantity = columns.Quantity;
        var candidates = PreferRatesToDepths(quantity, columns.Headings);
        var heading = candidates[0];
        var conversion = ConversionFor(quantity, heading);
        var readings = ReadColumn(quantity, heading, conversion);

        var areDailyExtremes =
            quantity == Quantity.Temperature && candidates is [{ IsSecondary: true }, { IsSecondary: true }];
        foreach (var other in candidates.Skip(1))
        {
            var otherReadings = ReadColumn(quantity, other, ConversionFor(quantity, other));
            if (areDailyExtremes)
            {
                // The day's mean is taken to be halfway between its extremes.
                readings = [.. readings.Zip(otherReadings, (a, b) => a with { Value = (a.Value + b.Value) / 2 })];
            }
            else if (Disagree(readings, otherReadings))
            {
                throw DisagreementError(quantity, heading, other);
            }
        }
        return new TableSeries(station, quantity, readings, $"{conversion.UnitName} in '{heading.Text}'");
    }

    /// <summary>A depth beside a rate is the same flow, divided by somebody's figure for the area.</summary>
    private static List<ColumnHeading> PreferRatesToDepths(Quantity quantity, List<ColumnHeading> candidates)
    {
        var rates = candidates.FindAll(heading => heading.StatedUnit(quantity) is not { PerArea: true });
        return rates.Count > 0 ? rates : candidates;
    }

    private UnitConversion ConversionFor(Quantity quantity, ColumnHeading heading) =>
        UnitConversion.For(sheet.Source, quantity, heading, request, notes);

    private Reading[] ReadColumn(Quantity quantity, ColumnHeading heading, UnitConversion conversion)
    {
        var flagHeading = FindFlagColumn(heading);
        Reading ReadCell(Row row, TimeInterval interval)
        {
            var text = row[heading.Column];
            var isTrace = quantity == Quantity.Precipitation && text == TraceMark;
            var value = isTrace ? 0 : numbers.Parse(row, heading.Column);
            var flag = flagHeading is null ? "" : row[flagHeading.Column];
            var flagInPlaceOfValue = text.Equals("ice", StringComparison.OrdinalIgnoreCase) ? "ice" : "";
            return conversion.Apply(interval.Start, interval.End, value, QualityFlags.Parse(flag, flagInPlaceOfValue));
        }

        var readings = new Reading[steps.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            var (interval, rows) = steps[i];
            readings[i] = ReadCell(rows[0], interval);
            foreach (var row in rows[1..])
            {
                var repeated = ReadCell(row, interval);
                readings[i] = RepeatedReadings.Choose(sheet, row, readings[i], repeated, request);
            }
        }
        return readings;
    }

    /// <summary>A column's quality flags are those named after it, else those beside it, else the only ones.</summary>
    private ColumnHeading? FindFlagColumn(ColumnHeading values)
    {
        var flagHeadings = headings.FindAll(heading => heading.IsQualityFlag);
        if (flagHeadings.Count == 1)
        {
            return flagHeadings[0];
        }
        return flagHeadings.Find(values.SharesAWordWith)
            ?? flagHeadings.Find(flags => flags.Column == values.Column + 1);
    }

    /// <summary>Columns that never have a value at the same time also count as disagreeing.</summary>
    private static bool Disagree(Reading[] first, Reading[] second)
    {
        var overlap = false;
        var totalDifference = 0.0;
        var total = 0.0;
        foreach (var (a, b) in first.Zip(second))
        {
            if (!double.IsNaN(a.Value) && !double.IsNaN(b.Value))
            {
                overlap = true;
                totalDifference += Math.Abs(a.Value - b.Value);
                total += Math.Abs(a.Value);
            }
        }
        return !overlap || totalDifference > AgreementTolerance * total;
    }

    private InputException DisagreementError(Quantity quantity, ColumnHeading first, ColumnHeading second) =>
        new(
            $"{sheet.Source}: '{first.Text}' and '{second.Text}' both look like {quantity.DisplayName()}, "
                + "and they disagree. "
                + $"Choose with `columns: {{ {quantity.ColumnName()}: \"{first.Text}\" }}`."
        );
}
