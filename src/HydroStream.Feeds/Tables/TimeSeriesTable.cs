namespace HydroStream.Feeds.Tables;

/// <summary>The time series read from a table, with notes that tell the user what was assumed or skipped.</summary>
internal sealed record TimeSeriesTable(IReadOnlyList<TableSeries> Series, IReadOnlyList<string> Notes)
{
    private const int MaxStationsListed = 20;

    /// <summary>What the reader decided about the layout and the times, each with its reason.</summary>
    public IReadOnlyList<string> Decisions { get; init; } = [];

    /// <summary>For each standard column, such as flow_m3s, the file's unit and column that it came from.</summary>
    public Dictionary<string, string> Origins =>
        Series
            .DistinctBy(series => series.Quantity)
            .ToDictionary(series => series.Quantity.ColumnName(), series => series.Origin);

    /// <summary>
    /// Reads any table of values by time: CSV or a workbook, in rows, in one column or by year and month.
    /// </summary>
    public static TimeSeriesTable Read(string source, byte[] bytes, TableRequest request) =>
        (LongFlowTable.TryRead(source, bytes, request) ?? TableReader.Read(source, bytes, request)).WithDoubts(
            source,
            request
        );

    /// <summary>The series of the named station, or of the only one.</summary>
    public List<TableSeries> SeriesOfStation(string source, string? station)
    {
        var stations = Series.Select(series => series.Station).Distinct().ToList();
        var namesNoStation = stations is [] or [""];
        if (namesNoStation || (station is null && stations.Count == 1))
        {
            return [.. Series];
        }
        if (station is not null && stations.Exists(name => IsSameStation(name, station)))
        {
            return [.. Series.Where(series => IsSameStation(series.Station, station))];
        }
        throw new InputException(
            $"{source} holds the stations {string.Join(", ", stations.Take(MaxStationsListed))}. "
                + "Choose one with `station:` (or --station)."
        );
    }

    /// <summary>The USGS writes its station numbers both with and without a prefix.</summary>
    public static bool IsSameStation(string a, string b) =>
        a.Equals(b, StringComparison.OrdinalIgnoreCase) || $"USGS-{a}" == b || a == $"USGS-{b}";
}
