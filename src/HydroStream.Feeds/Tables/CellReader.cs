using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Reads the numbers and flags of one station's columns, a reading for each time.</summary>
internal sealed class CellReader(TableOutline outline, TableRequest request, TimeSteps times, NumberParser numbers)
{
    /// <summary>Stands for a trace of precipitation, too little to measure.</summary>
    private const string TraceMark = "T";

    private readonly FlagLegend _flags = new(outline);
    private readonly ColumnHeading? _breaks = outline.Headings.Find(heading =>
        outline.Sheet.Dialect.BreakHeading is { } name && heading.HasName(name)
    );

    public TimeSteps Times => times;

    /// <summary>Whether a row is written whenever the value changes, and the value holds until then.</summary>
    public bool RecordsChanges =>
        outline.Time.Columns.Any(column => outline.Headings[column].HasAnyWord(["changed", "updated"]));

    /// <summary>Whether the publisher says that nothing is known between a time and the one before it.</summary>
    public bool FollowsBreak(int index) =>
        _breaks is not null && times.Steps[index].Rows[0][_breaks.Column].Trim('0', '.').Length > 0;

    /// <summary>The column's numbers as they are written, in no unit.</summary>
    public Reading[] AsWritten(Quantity quantity, ColumnHeading heading) => Read(quantity, heading, conversion: null);

    public Reading[] Converted(Quantity quantity, ColumnHeading heading, UnitConversion conversion) =>
        Read(quantity, heading, conversion);

    private Reading[] Read(Quantity quantity, ColumnHeading heading, UnitConversion? conversion)
    {
        var flagHeading = FindFlagColumn(heading);
        var dialect = outline.Sheet.Dialect;

        Reading ReadCell(Row row, TimeInterval interval)
        {
            var text = row[heading.Column];
            var isTrace =
                quantity == Quantity.Precipitation && (text == TraceMark || dialect.TraceCodes.Contains(text));
            var value = isTrace ? 0 : numbers.Parse(row, heading.Column);
            var quality = _flags.QualityOf(flagHeading is null ? "" : row[flagHeading.Column]);
            quality = text.Equals("ice", StringComparison.OrdinalIgnoreCase) ? Quality.Ice : quality;
            var isRejected = quality == Quality.Missing || (request.IsWeather && quality == Quality.Suspect);
            var written = new Reading(interval.Start, interval.End, isRejected ? double.NaN : value, quality);
            return conversion?.Apply(written) ?? written;
        }

        // Two changes may fall within one second.
        var repeats = RecordsChanges
            ? request with
            {
                Options = request.Options with { Repeats = request.Options.Repeats ?? RepeatedRows.Last },
            }
            : request;
        var readings = new Reading[times.Steps.Length];
        for (var i = 0; i < readings.Length; i++)
        {
            var (interval, rows) = times.Steps[i];
            readings[i] = ReadCell(rows[0], interval);
            foreach (var row in rows[1..])
            {
                readings[i] = RepeatedReadings.Choose(
                    outline.Sheet,
                    row,
                    readings[i],
                    ReadCell(row, interval),
                    repeats
                );
            }
        }
        return readings;
    }

    /// <summary>A column's quality flags are those named after it, else those beside it, else the only ones.</summary>
    private ColumnHeading? FindFlagColumn(ColumnHeading values)
    {
        var flagHeadings = outline.Headings.FindAll(heading => heading.IsQualityFlag);
        if (flagHeadings.Count == 1)
        {
            return flagHeadings[0];
        }
        var beside = flagHeadings.Find(flags => flags.Column == values.Column + 1);
        return beside?.SharesAWordWith(values) == true ? beside : flagHeadings.Find(values.SharesAWordWith) ?? beside;
    }
}
