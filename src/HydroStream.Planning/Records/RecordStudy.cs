using HydroStream.Feeds;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Records;

/// <summary>The years that are not outliers, and the limits within which they lie.</summary>
internal sealed record OutlierScreening(SortedDictionary<int, double> Kept, GrubbsBeck Limits);

/// <summary>A flow or rain record with its gaps filled and its years ready to test.</summary>
internal sealed class RecordStudy
{
    /// <summary>Grubbs and Beck's polynomial begins here, and the other tests mean little with fewer years.</summary>
    public const int MinYears = 10;

    public RecordStudy(string path, RecordSettings settings, ReadOptions options)
    {
        Validate(settings);
        Settings = settings;
        var reader = new StationRecordReader(settings, options);
        Station = reader.Read(path, options.Station, settings.Variable);
        var neighbours = settings
            .Neighbour.Select(name =>
                File.Exists(name)
                    ? reader.Read(name, station: null, Station.Quantity)
                    : reader.Read(path, name, Station.Quantity, needsSeveralStations: true)
            )
            .ToList();
        Notes = reader.Notes;
        Filled = Station.Months?.Filled(MonthlyNeighbours(neighbours), settings.OwnMeanShare);
        Years = Station.OnlyYears ?? Filled?.Years(settings) ?? [];
        NeighbourYears = [.. neighbours.Select(YearsOfNeighbour)];
    }

    public RecordSettings Settings { get; }

    public StationRecord Station { get; }

    /// <summary>The station's months with their gaps filled; null if its file has only years.</summary>
    public MonthlyRecord? Filled { get; }

    public SortedDictionary<int, double> Years { get; }

    public List<IReadOnlyDictionary<int, double>> NeighbourYears { get; }

    public List<string> Notes { get; }

    /// <summary>Repeats the Grubbs-Beck test until it finds no more outliers, or too few years are left.</summary>
    public OutlierScreening WithoutOutliers()
    {
        var kept = new SortedDictionary<int, double>(Years);
        var limits = GrubbsBeck.Of(Years.Values);
        while (kept.Count >= MinYears && kept.Values.Any(limits.Rejects))
        {
            var outliers = kept.Where(year => limits.Rejects(year.Value)).ToList();
            foreach (var outlier in outliers)
            {
                kept.Remove(outlier.Key);
            }
            limits = GrubbsBeck.Of(kept.Values);
        }
        return new OutlierScreening(kept, limits);
    }

    private static void Validate(RecordSettings settings)
    {
        var isSupportedVariable = settings.Variable is null or Quantity.Flow or Quantity.Precipitation;
        var distancesMatch = settings.DistanceKm.Count == 0 || settings.DistanceKm.Count == settings.Neighbour.Count;
        if (!isSupportedVariable || !distancesMatch)
        {
            throw new InputException(
                "`variable` is flow or precipitation, and `distance_km` takes one value for each neighbour."
            );
        }
    }

    private List<NeighbourRecord> MonthlyNeighbours(List<StationRecord> neighbours)
    {
        var records = new List<NeighbourRecord>();
        foreach (var (index, neighbour) in neighbours.Index())
        {
            if (neighbour.Months is { } months)
            {
                var distanceKm = Settings.DistanceKm.ElementAtOrDefault(index);
                records.Add(new NeighbourRecord(months, distanceKm > 0 ? distanceKm : 1));
            }
        }
        return records;
    }

    private SortedDictionary<int, double> YearsOfNeighbour(StationRecord neighbour) =>
        neighbour.OnlyYears ?? neighbour.Months?.Filled(neighbours: [], ownMeanShare: 1).Years(Settings) ?? [];
}
