using System.Globalization;
using System.IO.Compression;
using CsvHelper;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Training;

/// <summary>Reads the folder of the large sample: catchments.csv, and a daily table for each river.</summary>
internal static class RiverSample
{
    public const string Credit =
        "Learned from Caravan (Kratzert et al. 2023), which draws on CAMELS (Newman et al. 2015), the USGS, "
        + "Copernicus and HydroATLAS, and from airGRdatasets (Delaigue, Brigode and Thirel, INRAE). "
        + "Both are CC BY 4.0.";

    /// <summary>One mm a day on one km² is this flow in m³/s.</summary>
    private const double M3sPerDailyMmKm2 = 1 / 86.4;

    /// <summary>The model needs it only where there is no temperature, which every river here has.</summary>
    private const double UnusedAnnualPetMm = 600;

    /// <param name="folder">The sample's folder.</param>
    /// <param name="isWanted">Chooses rivers by their id. Default: all.</param>
    public static List<SampleRiver> Read(string folder, Predicate<string>? isWanted = null)
    {
        using var list = OpenTable(File.OpenRead(Path.Combine(folder, "catchments.csv")));
        var rivers = new List<SampleRiver>();
        while (list.Read())
        {
            if (isWanted?.Invoke(list["id"] ?? "") ?? true)
            {
                rivers.Add(ReadRiver(folder, list));
            }
        }
        return rivers;
    }

    private static SampleRiver ReadRiver(string folder, CsvReader row)
    {
        var id = row["id"] ?? "";
        var isAmerican = row["folder"] == "america";
        var areaKm2 = row.GetField<double>("area_km2");
        var hypsometryM = Array.ConvertAll((row["hypsometry_m"] ?? "").Split(' '), double.Parse);
        var position = new GeoPoint(row.GetField<double>("latitude"), row.GetField<double>("longitude"));
        var days = ReadDays(Path.Combine(folder, row["folder"] ?? "", $"{id}.csv.gz"))
            .Where(day => !isAmerican || SampleRiver.AmericanYears.Contains(day.Start))
            .ToList();

        HourlySeries Spread(Func<Day, float> value) =>
            new(days[0].Start, [.. days.SelectMany(day => Enumerable.Repeat(value(day), Hour.PerDay))]);

        var rainMm = Spread(day => day.RainMm / Hour.PerDay);
        var weather = new Forcing(rainMm, Spread(day => day.TemperatureC), PetMm: new HourlySeries(rainMm.Range));
        var land = ReachTree.Single(areaKm2, hypsometryM).Reaches[0];
        return new SampleRiver
        {
            Id = id,
            IsAmerican = isAmerican,
            Catchment = new LumpedCatchment(land, new Climate(position, UnusedAnnualPetMm), weather),
            FlowM3s = [.. days.Select(day => (float)(day.FlowMm * areaKm2 * M3sPerDailyMmKm2))],
        };
    }

    private static IEnumerable<Day> ReadDays(string path)
    {
        using var table = OpenTable(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        while (table.Read())
        {
            var date = DateOnly.ParseExact(table["date"] ?? "", "yyyy-MM-dd");
            yield return new Day(
                Hour.Containing(new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero)),
                table.GetField<float>("precipitation_mm"),
                table.GetField<float>("temperature_c"),
                table.GetField<float?>("flow_mm") ?? float.NaN
            );
        }
    }

    private static CsvReader OpenTable(Stream stream)
    {
        var table = new CsvReader(new StreamReader(stream), CultureInfo.InvariantCulture);
        table.Read();
        table.ReadHeader();
        return table;
    }

    private readonly record struct Day(Hour Start, float RainMm, float TemperatureC, float FlowMm);
}
