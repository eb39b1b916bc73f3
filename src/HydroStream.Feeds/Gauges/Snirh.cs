using System.Text.RegularExpressions;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>Portugal's SNIRH, which gives daily means by a station's internal number.</summary>
internal sealed partial class Snirh(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://snirh.apambiente.pt"), station, request)
{
    private const int FlowParameter = 1850;
    private const int LevelParameter = 1845;

    public override TimeSpan UsualLag => TimeSpan.FromDays(7);

    /// <summary>
    /// An export has a title, a line of stations, a line of parameters with a flag column beside each, the rows of
    /// data, and a footer.
    /// </summary>
    public static IEnumerable<AgencyValue> Parse(string source, string text, Quantity quantity)
    {
        var lines = text.Split('\n').Select(line => line.Trim().Split(',')).ToList();
        var stationLine = lines.FindIndex(cells => cells[0] == "DATA");
        var parameterLine = stationLine + 1;
        var hasFooter = text.Contains("Dados obtidos");
        if (stationLine < 0 || parameterLine >= lines.Count || !hasFooter)
        {
            throw new InputException($"{source}: the SNIRH export is cut short.");
        }

        var parameters = lines[parameterLine];
        var columns = QuantityFilter.Apply(
            source,
            quantity,
            Enumerable.Range(0, parameters.Length).Where(column => parameters[column] is not ("" or "FLAG")),
            column => Measures(parameters[column], quantity),
            column => Describe(parameters[column])
        );
        var rows = lines.Skip(parameterLine + 1).Where(cells => Timestamp.Parse(cells[0]) is not null).ToList();
        var flags = new SnirhFlags(text);
        var values = new List<AgencyValue>();
        foreach (var column in columns)
        {
            // A station is named only above the first of its columns.
            var stationName = lines[stationLine].Take(column + 1).Last(cell => cell.Length > 0);
            var isDaily = parameters[column].Contains("diário");
            var unit = UnitOf(parameters[column], quantity);
            foreach (var row in rows.Where(cells => cells.Length > column))
            {
                var value = double.TryParse(row[column], out var number) ? number : double.NaN;
                var quality = flags.QualityOf(row.ElementAtOrDefault(column + 1) ?? "");
                values.Add(new AgencyValue(stationName, Time: row[0], isDaily, value, unit, quality));
            }
        }
        return values;
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        var parameter = Quantity == Quantity.Flow ? FlowParameter : LevelParameter;
        var path =
            $"snirh/_dadosbase/site/paraCSV/dados_csv.php?sites={EscapedStation}&pars={parameter}"
            + $"&tmin={from.UtcDateTime:dd/MM/yyyy}&tmax={to.UtcDateTime:dd/MM/yyyy}&formato=csv";
        return ValueTask.FromResult(Root.AppendPath(path));
    }

    private static bool Measures(string parameter, Quantity quantity)
    {
        if (quantity == Quantity.Flow)
        {
            // The ending of "máximo" matches however its accent was encoded.
            var isMaximum = parameter.Contains("ximo");
            var isMonthly = parameter.Contains("mensal");
            return parameter.StartsWith("Caudal", StringComparison.Ordinal) && !isMaximum && !isMonthly;
        }
        var isGroundwater = parameter.Contains("piezom");
        return parameter.StartsWith("Nível", StringComparison.Ordinal) && !isGroundwater;
    }

    private static string Describe(string parameter) =>
        parameter.StartsWith("Profundidade", StringComparison.Ordinal) ? $"groundwater depth ({parameter})" : parameter;

    private static string UnitOf(string parameter, Quantity quantity)
    {
        var stated = TrailingUnit().Match(parameter);
        if (stated.Success)
        {
            return stated.Groups[1].Value;
        }
        return quantity == Quantity.Flow ? "m3/s" : "m";
    }

    [GeneratedRegex(@"\(([^()]*)\)$")]
    private static partial Regex TrailingUnit();
}
