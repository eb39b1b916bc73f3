using System.Text.RegularExpressions;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>Portugal's SNIRH, which gives daily means by a station's internal number.</summary>
internal sealed partial class Snirh(Fetcher http, Uri? root, string station, TableRequest request)
    : Agency(http, root ?? new("https://snirh.apambiente.pt"), station, request)
{
    public override TimeSpan UsualLag => TimeSpan.FromDays(7);

    /// <summary>A title, a line of stations, a line of parameters with a flag beside each, the rows, and a footer.</summary>
    public static IEnumerable<AgencyValue> Parse(string source, string text, Quantity quantity)
    {
        var lines = text.Split('\n').Select(line => line.Trim().Split(',')).ToList();
        var at = lines.FindIndex(cells => cells[0] == "DATA");
        if (at < 0 || at + 1 >= lines.Count || !text.Contains("Dados obtidos", StringComparison.Ordinal))
        {
            throw new InputException($"{source}: the SNIRH export is cut short.");
        }
        bool Fits(string name) =>
            quantity == Quantity.Flow
                ? name.StartsWith("Caudal", StringComparison.Ordinal)
                    && !name.Contains("ximo", StringComparison.Ordinal)
                    && !name.Contains("mensal", StringComparison.Ordinal)
                : name.StartsWith("Nível", StringComparison.Ordinal)
                    && !name.Contains("piezom", StringComparison.Ordinal);
        static string Describe(string name) =>
            name.StartsWith("Profundidade", StringComparison.Ordinal) ? $"groundwater depth ({name})" : name;

        return from column in GaugeFile.Only(
                source,
                quantity,
                lines[at + 1].Index().Where(cell => cell.Item is not ("" or "FLAG")),
                cell => Fits(cell.Item),
                cell => Describe(cell.Item)
            )
            from row in lines
                .Skip(at + 2)
                .Where(cells => cells.Length > column.Index && Stamp.Parse(cells[0]) is not null)
            select new AgencyValue(
                lines[at].Take(column.Index + 1).Last(cell => cell.Length > 0),
                row[0],
                column.Item.Contains("diário", StringComparison.Ordinal),
                double.TryParse(row[column.Index], out var value) ? value : double.NaN,
                UnitText().Match(column.Item) is { Success: true } unit ? unit.Groups[1].Value
                    : quantity == Quantity.Flow ? "m3/s"
                    : "m",
                QualityOf(row.ElementAtOrDefault(column.Index + 1) ?? "")
            );
    }

    protected override ValueTask<Uri?> Query(DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation) =>
        new(
            Root.Below(
                $"snirh/_dadosbase/site/paraCSV/dados_csv.php?sites={Station}&pars={(Quantity == Quantity.Flow ? 1850 : 1845)}&tmin={from.UtcDateTime:dd/MM/yyyy}&tmax={to.UtcDateTime:dd/MM/yyyy}&formato=csv"
            )
        );

    /// <summary>Suspect are values to delete or hide, taken in maintenance, beyond the sensor's range, or not validated.</summary>
    private static Quality QualityOf(string flag) =>
        flag.Trim('(', ')', ' ') switch
        {
            "" => Quality.Good,
            "apaga" or ['h', ..] or "VM" or "Vfls" or "Lfs" or "IV" => Quality.Suspect,
            _ => Quality.Estimated,
        };

    [GeneratedRegex(@"\(([^()]*)\)$")]
    private static partial Regex UnitText();
}
