using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>What to take from a table.</summary>
/// <param name="Quantities">Those that are present are read; at least one must be.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="AreaKm2">Turns a flow in mm into m³/s.</param>
internal sealed record TableRequest(IReadOnlyList<Quantity> Quantities, ReadOptions Options, double? AreaKm2 = null);

/// <summary>One station's series of one quantity, by time and in our units, and the unit that it came in.</summary>
internal sealed record TableSeries(string Station, Quantity Quantity, IReadOnlyList<Reading> Readings, string Origin)
{
    /// <summary>As weather for the whole basin.</summary>
    public IEnumerable<Weather.WeatherField> ToFields(string source) =>
        Readings.Select(reading =>
            new Weather.WeatherField(Quantity, reading.Start, reading.End, [(float)reading.Value]).Checked(source)
        );
}

/// <summary>A table as understood. The notes say what was assumed or passed over.</summary>
internal sealed record TimeTable(IReadOnlyList<TableSeries> Series, IReadOnlyList<string> Notes)
{
    /// <summary>For each of our columns, the unit and column that it came from.</summary>
    public Dictionary<string, string> Origins =>
        Series
            .DistinctBy(series => series.Quantity)
            .ToDictionary(series => series.Quantity.Column(), series => series.Origin);

    /// <summary>The series of the named station, or of the only one.</summary>
    public List<TableSeries> OfStation(string source, string? station)
    {
        var stations = Series.Select(series => series.Station).Distinct().ToList();
        bool Fits(string name) =>
            name.Equals(station, StringComparison.OrdinalIgnoreCase)
            || $"USGS-{name}" == station
            || name == $"USGS-{station}";
        return stations is [] or [""] || (station is null ? stations.Count == 1 : stations.Exists(Fits))
            ? [.. Series.Where(series => stations.Count == 1 || Fits(series.Station))]
            : throw new InputException(
                $"{source} holds the stations {string.Join(", ", stations.Take(20))}. Choose one with `station:` (or --station)."
            );
    }

    /// <summary>Reads any table of values by time: CSV or xlsx, in rows, in one column or by year and month.</summary>
    public static TimeTable Read(string source, byte[] bytes, TableRequest request)
    {
        if (
            request.Options.Unit.FirstOrDefault(unit => request.Quantities.All(q => Units.Find(q, unit) is null)) is
            { } unknown
        )
        {
            throw new InputException(
                $"{source}: '{unknown}' is not a unit here. Set `unit:` to {Units.Examples(request.Quantities[0])}."
            );
        }
        var found = new List<(Sheet Sheet, Func<TimeTable> Read)>();
        InputException? nearMiss = null;
        foreach (var sheet in Sheet.Candidates(source, bytes, request.Options))
        {
            if (
                (
                    MonthSheet.Recognise(sheet, request)
                    ?? RowTable.Recognise(sheet, request, ref nearMiss)
                    ?? OneColumn.Recognise(sheet, request)
                ) is
                { } read
            )
            {
                found.Add((sheet, read));
                if (sheet.Delimiter is not null)
                {
                    break;
                }
            }
        }
        return found switch
        {
            [var only] => only.Read(),
            []
                when request.Quantities is [Quantity.Flow]
                    && FloatGaugings.Read(source, bytes, request) is { } gaugings => gaugings,
            [] => throw nearMiss
                ?? new InputException(
                    $"{source}: no rows with a date and a value were found. Expected a heading such as "
                        + $"'time,{request.Quantities[0].Column()}' above rows such as '2024-05-01T13:00Z,1.25'."
                ),
            _ => throw new InputException(
                $"{string.Join(" and ", found.Select(table => table.Sheet.Source))} each hold a table. Set `sheet:` to choose."
            ),
        };
    }
}
