using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Records;

/// <summary>Reads a station's record from a gauge file or from a table of years.</summary>
internal sealed class StationRecordReader(RecordSettings settings, ReadOptions options)
{
    private const int MinYear = 1700;
    private const int EndYear = 2300;

    /// <summary>What the user should know about how the files were read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>If no quantity is given, flow is tried first and then precipitation.</summary>
    public StationRecord Read(string path, string? station, Quantity? quantity, bool needsSeveralStations = false)
    {
        var bytes = TextFile.ReadBytes(path);
        TimeSeriesTable table;
        try
        {
            // An agency's file is asked for one quantity, and a table for whichever it names.
            table = GaugeFile.Read(
                path,
                bytes,
                new TableRequest([quantity ?? Quantity.Flow], options, settings.AreaKm2)
            );
        }
        catch (InputException error)
        {
            var rain = quantity is null
                ? NullIfUnreadable(() => Read(path, station, Quantity.Precipitation, needsSeveralStations))
                : null;
            return rain ?? ReadYears(path, station, quantity) ?? throw new InputException(error.Message, error);
        }
        if (needsSeveralStations && table.Series.Count < 2)
        {
            throw new InputException($"The neighbour '{station}' is neither a file nor another station of {path}.");
        }
        Notes.AddRange(table.Notes);
        var ofStation = table.SeriesOfStation(path, station);
        var readings = ofStation is [var only] ? only.Readings : [.. ofStation.SelectMany(series => series.Readings)];
        if (readings.All(reading => double.IsNaN(reading.Value)))
        {
            throw AllMissing(path);
        }
        var months = MonthlyRecord.Of(readings, totals: quantity == Quantity.Precipitation, settings.MonthCoverage);
        return new StationRecord(quantity ?? Quantity.Flow, readings, months);
    }

    private static InputException AllMissing(string path) => new($"{path}: every value is missing.");

    private static T? NullIfUnreadable<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static ColumnHeading ChooseColumn(string path, PlainTable table, int yearColumn, string? station)
    {
        var headings = table
            .Columns.Select((text, column) => new ColumnHeading(column, text))
            .Where(heading =>
                heading.Column != yearColumn && table.Rows.Exists(row => NumberParser.IsNumeric(row[heading.Column]))
            )
            .ToList();
        ColumnHeading? chosen = null;
        if (station is not null)
        {
            chosen = headings.Find(heading => heading.HasName(station))
                ?? headings.Find(heading => heading.HasName($"{station}mm") || heading.HasName($"{station}m3s"));
        }
        else if (headings.Count == 1)
        {
            chosen = headings[0];
        }
        var names = string.Join(", ", headings.Select(heading => heading.Text));
        return chosen ?? throw new InputException($"{path}: choose one of its columns with --station: {names}.");
    }

    private static DateTimeOffset StartOfYear(PlainTable table, Row row, int yearColumn)
    {
        var year = table.RequiredNumber(row, yearColumn);
        if (year is not (>= MinYear and < EndYear))
        {
            throw table.Error(row, $"'{row[yearColumn]}' is not a year.");
        }
        return new DateTimeOffset((int)year, 1, 1, 0, 0, 0, TimeSpan.Zero);
    }

    /// <summary>
    /// Reads a table with a row for each year and a column for each station, whose heading gives its unit.
    /// Returns null for any other file.
    /// </summary>
    private StationRecord? ReadYears(string path, string? station, Quantity? wanted)
    {
        var table = NullIfUnreadable(() => PlainTable.Read(path, options));
        if (table is null)
        {
            return null;
        }
        var yearColumn = table.FindColumn("year");
        var hasOneRowPerYear =
            yearColumn >= 0 && table.Rows.DistinctBy(row => row[yearColumn]).Count() == table.Rows.Count;
        if (!hasOneRowPerYear)
        {
            return null;
        }
        var heading = ChooseColumn(path, table, yearColumn, station);
        var isFlow = heading.StatedUnit(Quantity.Flow) is { PerArea: false } || heading.Measures(Quantity.Flow);
        var quantity = isFlow ? Quantity.Flow : wanted ?? Quantity.Precipitation;
        if (wanted is not null && quantity != wanted)
        {
            return null;
        }

        var request = new TableRequest([quantity], options, settings.AreaKm2);
        var conversion = UnitConversion.For(path, quantity, heading, request, Notes);
        var readings = table.Rows.ConvertAll(row =>
        {
            var start = StartOfYear(table, row, yearColumn);
            return conversion.Apply(start, start.AddYears(1), table.Number(row, heading.Column));
        });
        readings.RemoveAll(reading => double.IsNaN(reading.Value));
        if (readings.Count == 0)
        {
            throw AllMissing(path);
        }
        var years = readings.ToDictionary(reading => reading.Start.Year, reading => reading.Value);
        return new StationRecord(quantity, readings, Months: null, new SortedDictionary<int, double>(years));
    }
}
