using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>
/// Parses the USGS's tab-separated RDB files, in which a header and a row of column formats precede each site's rows.
/// </summary>
internal static class UsgsRdb
{
    private static readonly Dictionary<string, string> OffsetByZone = new()
    {
        ["UTC"] = "Z",
        ["GMT"] = "Z",
        ["AST"] = "-04",
        ["EDT"] = "-04",
        ["EST"] = "-05",
        ["CDT"] = "-05",
        ["CST"] = "-06",
        ["MDT"] = "-06",
        ["MST"] = "-07",
        ["PDT"] = "-07",
        ["PST"] = "-08",
        ["AKDT"] = "-08",
        ["AKST"] = "-09",
        ["HST"] = "-10",
        ["SST"] = "-11",
        ["GST"] = "+10",
        ["ChST"] = "+10",
    };

    public static List<AgencyValue> Parse(string source, string text, Quantity quantity)
    {
        var values = new List<AgencyValue>();
        SiteHeader? header = null;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var cells = line.Split('\t');
            var firstCell = cells[0];
            if (firstCell.Length == 0 || firstCell.StartsWith('#'))
            {
                continue;
            }
            var isFormatRow = char.IsAsciiDigit(firstCell[0]);
            if (firstCell == "agency_cd")
            {
                header = new SiteHeader(cells, FindValueColumns(source, cells, quantity));
            }
            else if (header is not null && !isFormatRow)
            {
                var row = new Row(Line: index + 1, cells);
                foreach (var column in header.ValueColumns)
                {
                    values.Add(ParseValue(source, header, row, column, quantity));
                }
            }
        }
        return values;
    }

    private static List<string> FindValueColumns(string source, string[] columnNames, Quantity quantity)
    {
        var code = Usgs.ParameterCode(quantity);
        bool MeasuresQuantity(string name) =>
            name.EndsWith($"_{code}", StringComparison.Ordinal)
            || name.EndsWith($"_{code}_{Usgs.DailyMeanStatistic}", StringComparison.Ordinal);

        return QuantityFilter.Apply(source, quantity, columnNames, MeasuresQuantity, describe: name => name);
    }

    private static AgencyValue ParseValue(
        string source,
        SiteHeader header,
        Row row,
        string valueColumn,
        Quantity quantity
    )
    {
        string TextIn(string column) =>
            row.Cells.ElementAtOrDefault(Array.IndexOf(header.Columns, column))?.Trim() ?? "";

        var zone = TextIn("tz_cd");
        var offset = zone.Length == 0 ? "" : OffsetByZone.GetValueOrDefault(zone);
        if (offset is null)
        {
            throw new InputException($"{source}, line {row.Line}: the time zone '{Sheet.Excerpt(zone)}' is unknown.");
        }
        var time = TextIn("datetime");
        // A flag such as Ice may stand in place of the value.
        var valueOrFlag = TextIn(valueColumn);
        return new AgencyValue(
            Station: TextIn("site_no"),
            Time: time + offset,
            Daily: time.Length <= Usgs.DateLength,
            Value: double.TryParse(valueOrFlag, out var value) ? value : double.NaN,
            Unit: Usgs.UsualUnit(quantity),
            Quality: QualityFlags.Parse(TextIn($"{valueColumn}_cd"), valueOrFlag)
        )
        {
            // A column's name begins with the number of its series.
            SeriesId = valueColumn.Split('_')[0],
        };
    }

    private sealed record SiteHeader(string[] Columns, List<string> ValueColumns);
}
