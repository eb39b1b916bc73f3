using System.Text.Json;
using HydroStream.Feeds.Prices;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>Reads a gauge's record in any form: an agency's reply, one of its saved files, or a user's table.</summary>
internal static class GaugeFile
{
    private const int SniffedBytes = 1 << 15;

    public static TimeSeriesTable Read(string source, byte[] bytes, TableRequest request)
    {
        var table = ReadAllSeries(source, bytes, request);
        var namesSeries = table.Series.Any(series => series.SeriesId is not null);
        return namesSeries ? SeriesChoice.KeepOneForEachStation(source, table, request.Options) : table;
    }

    public static TimeSeriesTable ReadAllSeries(string source, byte[] bytes, TableRequest request)
    {
        if (request.Quantities is [Quantity.Price] && ProviderJson.LooksLikeJson(bytes))
        {
            return ProviderJson.Read(source, bytes, root => EnergyCharts.Parse(source, root));
        }
        if (ProviderJson.LooksLikeJson(bytes))
        {
            return ProviderJson.Read(source, bytes, root => FromJson(source, root, request));
        }
        var agencyValues = ParseAgencyText(source, bytes, request.Quantities[0]);
        return agencyValues is null
            ? TimeSeriesTable.Read(source, bytes, request)
            : new AgencyValueConverter(source, request).ToTable(agencyValues);
    }

    public static TimeSeriesTable FromJson(string source, JsonElement root, TableRequest request) =>
        new AgencyValueConverter(source, request).ToTable(ParseJson(source, root, request.Quantities[0]));

    /// <summary>Returns null for text that is in no agency's format.</summary>
    private static IEnumerable<AgencyValue>? ParseAgencyText(string source, byte[] bytes, Quantity quantity)
    {
        var start = TextFile.DecodeStart(bytes, SniffedBytes);
        if (start.TrimStart().StartsWith('<'))
        {
            throw new InputException($"{source}: this is a web page or an XML error, not a gauge's record.");
        }
        if (start.Contains("agency_cd\t"))
        {
            return UsgsRdb.Parse(source, TextFile.Decode(bytes), quantity);
        }
        if (start.Contains("GRDC") && start.Contains("YYYY-MM-DD;"))
        {
            return Grdc.Parse(source, TextFile.Decode(bytes));
        }
        if (start.StartsWith("SNIRH", StringComparison.Ordinal))
        {
            return Snirh.Parse(source, TextFile.Decode(bytes), quantity);
        }
        return null;
    }

    private static IEnumerable<AgencyValue> ParseJson(string source, JsonElement root, Quantity quantity)
    {
        if (root.FirstItemOf("features").Property("properties").Has(Eccc.StationProperty))
        {
            return Eccc.Parse(source, root, quantity);
        }

        if (root.Has("itemCount") || root.FirstItemOf("data").Has("observations"))
        {
            return Nve.Parse(source, root, quantity);
        }

        if (root.Property("data").Has("water"))
        {
            return Foen.Parse(source, root);
        }

        if (root.Has("features"))
        {
            return Usgs.ParseFeatures(source, root, quantity);
        }
        if (root.Property("value").Has("timeSeries"))
        {
            return Usgs.ParseLegacy(source, root.Property("value"), quantity);
        }
        if (root.Has("items"))
        {
            return EnvironmentAgency.Parse(source, root, quantity);
        }
        if (root.Has("data") && root.Has("count"))
        {
            return Hubeau.Parse(source, root, quantity);
        }
        if (root.Items().All(item => item.Has("time")))
        {
            return root.Items().Select(item => ParsePushedReading(source, item, quantity));
        }
        throw new InputException(
            $"{source}: this JSON is from no gauge provider that we know. "
                + $"Expected [{{\"time\": …, \"{quantity.ColumnName()}\": …}}]."
        );
    }

    /// <summary>Parses a reading in HydroStream's own JSON, which loggers push.</summary>
    private static AgencyValue ParsePushedReading(string source, JsonElement item, Quantity quantity)
    {
        var property = item.Property(quantity.ColumnName());
        var value = property.Number();
        if (double.IsNaN(value) && property.ValueKind != JsonValueKind.Null)
        {
            throw new InputException($"{source}: each reading needs `{quantity.ColumnName()}`, a number or null.");
        }
        var quality = QualityFlags.Parse(item.Text("quality"));
        return new AgencyValue(Station: "", item.Text("time"), Daily: false, value, Unit: null, quality);
    }
}
