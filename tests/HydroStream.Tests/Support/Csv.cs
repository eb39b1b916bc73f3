using System.Globalization;
using CsvHelper;

namespace HydroStream.Tests.Support;

/// <summary>A row of a CSV file, by column name.</summary>
internal sealed class CsvRow(Dictionary<string, string> cells)
{
    public double this[string column] => cells[column].Length == 0 ? double.NaN : double.Parse(cells[column]);

    public override string ToString() => string.Join(',', cells.Values);

    public string Text(string column) => cells[column];

    public DateTimeOffset Time(string column = "time") =>
        DateTimeOffset.Parse(cells[column], null, DateTimeStyles.AssumeUniversal);
}

internal static class Csv
{
    public static List<CsvRow> Parse(string text)
    {
        using var parser = new CsvParser(new StringReader(text), CultureInfo.InvariantCulture);
        var rows = new List<string[]>();
        while (parser.Read())
        {
            rows.Add(parser.Record!);
        }
        return [.. rows.Skip(1).Select(row => new CsvRow(rows[0].Zip(row).ToDictionary()))];
    }

    public static List<CsvRow> Load(string path) => Parse(File.ReadAllText(path));

    public static List<CsvRow> Reference(string name) =>
        Load(Path.Combine(AppContext.BaseDirectory, "Reference", name));
}
