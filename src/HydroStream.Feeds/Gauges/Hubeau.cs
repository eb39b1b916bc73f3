using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>France's Hub'Eau hydrometry service, version 2.</summary>
internal sealed class Hubeau(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://hubeau.eaufrance.fr"), station, request)
{
    private const int PageRows = 5000;

    /// <summary>A reading with a lower status code, or with none, is provisional.</summary>
    private const int ValidatedStatus = 16;

    /// <summary>Real-time data go back a month, and the service refuses an earlier start.</summary>
    private static readonly TimeSpan RealTimeRetention = TimeSpan.FromDays(28);

    /// <summary>A real-time query is never split, because it has no end and is cut to the last four weeks.</summary>
    protected override TimeSpan MaxQuerySpan => TimeSpan.FromDays(IsDaily ? 10_000 : 100_000);

    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root, Quantity quantity)
    {
        var rows = QuantityFilter.Apply(
            source,
            quantity,
            root.Property("data").Items(),
            row => Measures(row, quantity),
            QuantityCode
        );
        // Asked for a site rather than a station, the service gives each row twice, once without a station.
        var rowsWithStation = rows.FindAll(row => row.Text("code_station") is not null);
        var distinctRows = rowsWithStation.Count > 0 ? rowsWithStation : rows;
        return distinctRows.Select(row => ParseRow(row, quantity));
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        var query = IsDaily ? DailyQuery(from, to) : RealTimeQuery(from, to);
        return ValueTask.FromResult(Root.AppendPath($"api/v2/hydrometrie/{query}&size={PageRows}"));
    }

    protected override string? NextPageQuery(JsonElement reply, Uri url) => QueryOf(reply.Text("next"));

    private string DailyQuery(DateTimeOffset from, DateTimeOffset to) =>
        $"obs_elab?code_entite={EscapedStation}&grandeur_hydro_elab=QmnJ"
        + $"&date_debut_obs_elab={from.UtcDateTime:yyyy-MM-dd}&date_fin_obs_elab={to.UtcDateTime:yyyy-MM-dd}";

    private string RealTimeQuery(DateTimeOffset from, DateTimeOffset to)
    {
        var code = Quantity == Quantity.Flow ? "Q" : "H";
        var start = to - from > RealTimeRetention ? to - RealTimeRetention : from;
        return $"observations_tr?code_entite={EscapedStation}&grandeur_hydro={code}&date_debut_obs={start.ToIso()}";
    }

    private static string? QuantityCode(JsonElement row) =>
        row.Text("grandeur_hydro") ?? row.Text("grandeur_hydro_elab");

    private static bool Measures(JsonElement row, Quantity quantity) =>
        quantity == Quantity.Flow ? QuantityCode(row) is "Q" or "QmnJ" or "QmJ" : QuantityCode(row) == "H";

    /// <summary>Daily means have the same properties as real-time readings, but with the suffix _elab.</summary>
    private static AgencyValue ParseRow(JsonElement row, Quantity quantity)
    {
        var qualification = row.Text("libelle_qualification_obs") ?? row.Text("libelle_qualification");
        var isValidated = row.Number("code_statut") >= ValidatedStatus;
        return new AgencyValue(
            Station: row.Text("code_station") ?? row.Text("code_site") ?? "",
            Time: row.Text("date_obs") ?? row.Text("date_obs_elab"),
            Daily: row.Has("date_obs_elab"),
            Value: row.Number(row.Has("resultat_obs") ? "resultat_obs" : "resultat_obs_elab"),
            Unit: quantity == Quantity.Flow ? "l/s" : "mm",
            Quality: QualityFlags.Parse(qualification, isValidated ? "" : "provisional")
        );
    }
}
