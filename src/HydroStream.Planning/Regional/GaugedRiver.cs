using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Regional;

/// <summary>A gauge's record, and what the regional methods need to know of its catchment.</summary>
internal sealed record GaugedRiver(string Id, double AreaKm2, double? RainMm, IReadOnlyList<Reading> Readings)
{
    /// <summary>Reads a table of gauges with id, area_km2, path, and optionally rain_mm, unit and station.</summary>
    public static List<GaugedRiver> ReadAll(string path, ReadOptions options, Action<string> warn)
    {
        var table = PlainTable.Read(path).RejectSummaryRows();
        var idColumn = table.RequireColumn("id", "gauge", "name");
        var areaColumn = table.RequireColumn("area_km2");
        var pathColumn = table.RequireColumn("path", "file");
        var rainColumn = table.FindColumn("rain_mm", "mean_annual_mm");
        var unitColumn = table.FindColumn("unit");
        var stationColumn = table.FindColumn("station");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";

        var rivers = new List<GaugedRiver>();
        foreach (var row in table.Rows)
        {
            var id = row[idColumn];
            var file = FilePath.From(row[pathColumn], folder).Full;
            var areaKm2 = table.RequiredNumber(row, areaColumn);
            var rainMm = table.Number(row, rainColumn);
            if (areaKm2 <= 0 || rainMm <= 0)
            {
                throw table.Error(row, "an area and a rain must be above 0.");
            }
            var rowOptions = OptionalText(row, unitColumn) is { } unit ? options with { Unit = [unit] } : options;
            var request = new TableRequest([Quantity.Flow], rowOptions, areaKm2);
            var record = GaugeFile.Read(file, TextFile.ReadBytes(file), request);
            foreach (var note in record.Notes)
            {
                warn(note);
            }
            var station = OptionalText(row, stationColumn) ?? (record.Series.Count > 1 ? id : null);
            var readings = record.SeriesOfStation(file, station).SelectMany(series => series.Readings);
            rivers.Add(new GaugedRiver(id, areaKm2, double.IsNaN(rainMm) ? null : rainMm, [.. readings]));
        }
        return rivers;
    }

    private static string? OptionalText(Row row, int column) =>
        column >= 0 && row[column].Length > 0 ? row[column] : null;
}
