using NodaTime;

namespace HydroStream.Forecasting.Tables;

/// <summary>The type of the values in a table's column.</summary>
internal enum CellKind
{
    Text,
    Number,
    Time,
}

/// <summary>
/// A column whose cells are a string, a double or a DateTimeOffset, by its kind; null is an empty cell.
/// </summary>
internal sealed record Column(string Name, CellKind Kind);

/// <summary>A result in rows, made as it is read, which every output format can write.</summary>
internal abstract class Table
{
    public List<Column> Columns { get; } = [];

    /// <summary>What a reader must know before trusting the rows.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The zone whose offset its times are written with; null for UTC with a Z.</summary>
    public DateTimeZone? Zone { get; set; }

    /// <summary>The same array is filled again for each row.</summary>
    public abstract IEnumerable<object?[]> Rows { get; }

    public static Table<T> Of<T>(IEnumerable<T> items) => new(items);

    /// <summary>A time in ISO 8601, in the table's zone.</summary>
    public string Format(DateTimeOffset time)
    {
        if (Zone is null)
        {
            return time.ToIso();
        }
        var offset = Zone.GetUtcOffset(Instant.FromDateTimeOffset(time));
        return $"{Instant.FromDateTimeOffset(time).WithOffset(offset):uuuu-MM-ddTHH:mm:sso<+HH:mm>}";
    }

    /// <summary>Some of the columns, named with spaces between.</summary>
    public Table Only(string names) =>
        names
            .Split(' ')
            .Select(name => Columns.FindIndex(column => column.Name == name))
            .Aggregate(Of(Rows), (table, i) => table.Add(Columns[i].Name, Columns[i].Kind, row => row[i]));

    /// <summary>The same table with one more column, whose text follows from a row's other cells.</summary>
    public Table WithText(string name, Func<object?[], string?> cell)
    {
        var wider = Of(Rows);
        foreach (var (i, column) in Columns.Index())
        {
            wider.Add(column.Name, column.Kind, row => row[i]);
        }
        wider.Warnings.AddRange(Warnings);
        return wider.Text(name, cell);
    }

    /// <summary>The same table of several sites, one after another, with a last column that says which.</summary>
    public static Table BySite(IReadOnlyList<SiteTable> parts)
    {
        var rows = Of(parts.SelectMany(part => part.Table.Rows.Select(row => (part.Site, Row: row))));
        foreach (var (i, column) in parts[0].Table.Columns.Index())
        {
            rows.Add(column.Name, column.Kind, item => item.Row[i]);
        }
        return rows.Text("site", item => item.Site);
    }
}

/// <summary>One site's part of a report.</summary>
internal sealed record SiteTable(string Site, Table Table);

/// <summary>A table with a row for each item. Each column says how to get its cell from an item.</summary>
internal sealed class Table<T>(IEnumerable<T> items) : Table
{
    private readonly List<Func<T, object?>> _cells = [];

    public override IEnumerable<object?[]> Rows
    {
        get
        {
            var row = new object?[_cells.Count];
            foreach (var item in items)
            {
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] = _cells[i](item);
                }
                yield return row;
            }
        }
    }

    public Table<T> Text(string name, Func<T, string?> cell) => Add(name, CellKind.Text, cell);

    /// <summary>Flows are stored to seven digits, so more would be noise. NaN is an empty cell.</summary>
    public Table<T> Number(string name, Func<T, double?> cell) =>
        Add(name, CellKind.Number, item =>
            cell(item) is { } value && double.IsFinite(value) ? SignificantDigits.Round(value) : null
        );

    /// <summary>A number with all its digits.</summary>
    public Table<T> Exact(string name, Func<T, double?> cell) =>
        Add(name, CellKind.Number, item => cell(item) is { } value && double.IsFinite(value) ? value : null);

    public Table<T> Time(string name, Func<T, DateTimeOffset?> cell) => Add(name, CellKind.Time, item => cell(item));

    public Table<T> Add(string name, CellKind kind, Func<T, object?> cell)
    {
        Columns.Add(new(name, kind));
        _cells.Add(cell);
        return this;
    }
}
