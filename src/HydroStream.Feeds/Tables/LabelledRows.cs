namespace HydroStream.Feeds.Tables;

/// <summary>
/// A table whose rows say what they measure, or in which unit: a row for each register or parameter, and one column of
/// values. It is read by giving each label a column of its own.
/// </summary>
internal sealed class LabelledRows(TableOutline outline, ColumnHeading value, ColumnHeading? label, ColumnHeading? unit)
{
    private const int MostLabels = 200;

    private static readonly string[] UnitHeadings =
    [
        "unit",
        "units",
        "uom",
        "unit of measure",
        "unit of measurement",
        "einheit",
        "parametereinheit",
        "masseinheit",
        "maßeinheit",
        "unité",
        "unidad",
        "unidade",
        "unità",
        "eenheid",
        "enhet",
    ];

    private static readonly string[] LabelHeadings =
    [
        "register",
        "registre",
        "parameter",
        "param",
        "parameter name",
        "paramètre",
        "variable",
        "quantity",
        "element",
        "obis",
        "obis code",
        "channel",
        "direction",
        "richtung",
        "energierichtung",
        "grandeur",
        "messgröße",
    ];

    private readonly ColumnHeading? _flags = outline.Headings.Find(heading =>
        heading.IsQualityFlag && heading != label
    );

    public static bool IsLabelOrUnit(ColumnHeading heading) => LabelHeadings.Concat(UnitHeadings).Any(heading.HasName);

    /// <summary>Returns null for a table that has no such column, or several columns of values.</summary>
    public static LabelledRows? Find(TableOutline outline, TableRequest request)
    {
        var unit = outline.Headings.Find(heading => UnitHeadings.Any(heading.HasName) && HoldsWords(outline, heading));
        var label = outline.Headings.Find(heading =>
            LabelHeadings.Any(heading.HasName) && HoldsLabels(outline, heading)
        );
        label ??= NamesQuantityInRows(outline, request);
        if (unit is null && label is null)
        {
            return null;
        }
        var finder = new ValueColumnFinder(
            outline,
            request,
            outline.Headings.FindAll(heading => heading != label && heading != unit)
        );
        var named = request.Quantities.SelectMany(quantity => finder.Find(quantity, notes: [])).Distinct().ToList();
        var values = named.Count > 0 ? named : finder.Unnamed();
        return values is [var value] ? new LabelledRows(outline, value, label, unit) : null;
    }

    /// <summary>
    /// The table with a row for each time, and with a value and a flag for each label after its own cells.
    /// </summary>
    public (TableOutline Outline, List<StampedRow> Rows) Widen(List<StampedRow> rows)
    {
        var meanings = rows.ConvertAll(row => MeaningOf(row.Row));
        var placeOfMeaning = meanings
            .Distinct()
            .Index()
            .ToDictionary(meaning => meaning.Item, meaning => meaning.Index);
        if (placeOfMeaning.Count > MostLabels)
        {
            throw outline.Error($"the rows have more than {MostLabels} different labels or units. Export fewer.");
        }
        var ownCount = outline.Headings.Count;
        var station = outline.Headings.Find(heading => heading.IsStation);

        // A local time occurs twice when the clocks go back, so each repetition of a label begins another row.
        var repetitions = new Dictionary<(Timestamp, string, string), int>();
        var wideByPlace = new Dictionary<(Timestamp, string, int), StampedRow>();
        var wideRows = new List<StampedRow>();
        foreach (var (row, meaning) in rows.Zip(meanings))
        {
            var stationName = station is null ? "" : row.Row[station.Column];
            var repetition = repetitions.GetValueOrDefault((row.Stamp, stationName, meaning));
            repetitions[(row.Stamp, stationName, meaning)] = repetition + 1;
            if (!wideByPlace.TryGetValue((row.Stamp, stationName, repetition), out var wide))
            {
                var cells = Enumerable
                    .Range(0, ownCount + 2 * placeOfMeaning.Count)
                    .Select(i => i < ownCount ? row.Row[i] : "");
                wide = row with { Row = new Row(row.Row.Line, [.. cells]) };
                wideByPlace[(row.Stamp, stationName, repetition)] = wide;
                wideRows.Add(wide);
            }
            var column = ownCount + 2 * placeOfMeaning[meaning];
            wide.Row.Cells[column] = row.Row[value.Column];
            wide.Row.Cells[column + 1] = _flags is null ? "" : row.Row[_flags.Column];
        }
        var header = outline.Header with { Headings = WideHeadings([.. placeOfMeaning.Keys]) };
        var topRows = wideRows.Take(Sheet.TopRowCount).Select(row => row.Row).ToList();
        return (outline with { Header = header, TopRows = topRows }, wideRows);
    }

    /// <summary>Where no heading names a quantity, a column of words may, whatever it is called.</summary>
    private static ColumnHeading? NamesQuantityInRows(TableOutline outline, TableRequest request)
    {
        bool IsWanted(ColumnHeading heading) => request.Quantities.Any(heading.Measures);

        bool HoldsName(ColumnHeading heading) =>
            outline.TopRows[0][heading.Column] is { Length: > 3 } text && IsWanted(new ColumnHeading(0, text));

        return outline.Headings.Exists(IsWanted) || !outline.Headings.Exists(ValueColumnFinder.IsUnnamed)
            ? null
            : outline.Headings.Find(heading => !heading.IsStation && HoldsName(heading));
    }

    private static bool HoldsWords(TableOutline outline, ColumnHeading heading) =>
        outline.TopRows.Exists(row => row[heading.Column].Any(char.IsLetter));

    private static bool HoldsLabels(TableOutline outline, ColumnHeading heading)
    {
        var first = outline.TopRows[0][heading.Column];
        var isObisCode = first.Count(character => character == '.') >= 2;
        return first.Any(char.IsLetter) || isObisCode || outline.Sheet.Dialect.Parameters.ContainsKey(first);
    }

    private string MeaningOf(Row row)
    {
        var written = label is null ? "" : row[label.Column];
        var name = outline.Sheet.Dialect.Parameters.GetValueOrDefault(written, written);
        var headingAddsNothing = name.Length > 0 && (ValueColumnFinder.IsUnnamed(value) || name != written);
        var meaning = headingAddsNothing ? name : $"{name} {value.Text}".Trim();
        if (headingAddsNothing && value.UnitLikeText is { } unitInHeading)
        {
            meaning = $"{meaning} ({unitInHeading})";
        }
        return unit is not null && row[unit.Column].Length > 0 ? $"{meaning} ({row[unit.Column]})" : meaning;
    }

    private List<ColumnHeading> WideHeadings(string[] meanings)
    {
        bool IsMoved(ColumnHeading heading) => heading == value || heading == label || heading.IsQualityFlag;

        var headings = outline.Headings.ConvertAll(heading =>
            IsMoved(heading) ? new ColumnHeading(heading.Column, ColumnHeading.NoQuantity) : heading
        );
        foreach (var meaning in meanings)
        {
            headings.Add(new ColumnHeading(headings.Count, value.AsWritten.Text).Explained(meaning));
            headings.Add(new ColumnHeading(headings.Count, "quality"));
        }
        return headings;
    }
}
