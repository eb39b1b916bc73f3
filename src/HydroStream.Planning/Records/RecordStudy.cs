using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Records;

internal sealed record RecordSettings : RecordRules
{
    [Description("flow or precipitation. Default: flow, if the file has it.")]
    public Quantity? Variable { get; init; }

    [Description("A neighbour's file, or its station or column in the same file; may be repeated.")]
    public IReadOnlyList<string> Neighbour { get; init; } = [];

    [Description("Each neighbour's distance, in the same order. Default: all alike."), Range(0.001, 1e4)]
    public IReadOnlyList<double> DistanceKm { get; init; } = [];

    [Description("The catchment's area, for a flow in mm."), Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? AreaKm2 { get; init; }
}

/// <summary>One station's record: its readings, and its months unless it has only years.</summary>
internal sealed record StationRecord(
    Quantity Quantity,
    IReadOnlyList<Reading> Readings,
    MonthlyRecord? Months,
    SortedDictionary<int, double>? OnlyYears = null
);

/// <summary>A flow or rain record with its gaps filled and its years ready to test.</summary>
internal sealed class RecordStudy
{
    /// <summary>Grubbs and Beck's polynomial begins here, and the other tests mean little below it.</summary>
    public const int LeastYears = 10;

    private readonly ReadOptions _options;

    public RecordStudy(string path, RecordSettings settings, ReadOptions options)
    {
        (Settings, _options) = (settings, options);
        if (
            settings.Variable is not (null or Quantity.Flow or Quantity.Precipitation)
            || (settings.DistanceKm.Count > 0 && settings.DistanceKm.Count != settings.Neighbour.Count)
        )
        {
            throw new InputException(
                "`variable` is flow or precipitation, and `distance_km` takes one value for each neighbour."
            );
        }
        Own = Read(path, options.Station, settings.Variable);
        var others = settings
            .Neighbour.Select(name =>
                File.Exists(name) ? Read(name, null, Own.Quantity) : Read(path, name, Own.Quantity, mustMatch: true)
            )
            .ToList();
        var near = others.Select(
            (other, i) =>
                (other.Months, DistanceKm: settings.DistanceKm.ElementAtOrDefault(i) is > 0 and var km ? km : 1)
        );
        Filled = Own.Months?.Filled(
            [
                .. near.SelectMany(other =>
                    other.Months is { } months
                        ? [new NeighbourRecord(months, other.DistanceKm)]
                        : Array.Empty<NeighbourRecord>()
                ),
            ],
            settings.OwnMeanShare
        );
        Years = Own.OnlyYears ?? Filled?.Years(settings) ?? [];
        NeighbourYears = others.ConvertAll(
            IReadOnlyDictionary<int, double> (other) =>
                other.OnlyYears ?? other.Months?.Filled([], 1).Years(settings) ?? []
        );
    }

    public RecordSettings Settings { get; }

    public StationRecord Own { get; }

    public MonthlyRecord? Filled { get; }

    public SortedDictionary<int, double> Years { get; }

    public List<IReadOnlyDictionary<int, double>> NeighbourYears { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The years that are left when outliers are removed again and again, and the last limits.</summary>
    public (SortedDictionary<int, double> Kept, GrubbsBeck Limits) WithoutOutliers()
    {
        var (kept, limits) = (new SortedDictionary<int, double>(Years), GrubbsBeck.Of(Years.Values));
        while (kept.Count >= LeastYears && kept.Where(year => limits.Rejects(year.Value)).ToList() is [_, ..] outliers)
        {
            outliers.ForEach(year => kept.Remove(year.Key));
            limits = GrubbsBeck.Of(kept.Values);
        }
        return (kept, limits);
    }

    private StationRecord Read(string path, string? station, Quantity? quantity, bool mustMatch = false)
    {
        var bytes = TextFile.ReadBytes(path);
        TimeSeriesTable table;
        try
        {
            // An agency's file is asked for one quantity, and a table for whichever it names.
            table = GaugeFile.Read(path, bytes, new([quantity ?? Quantity.Flow], _options, Settings.AreaKm2));
        }
        catch (InputException asFlow)
        {
            return OrElse(() => quantity is null ? Read(path, station, Quantity.Precipitation, mustMatch) : null)
                ?? ReadYears(path, station, quantity)
                ?? throw new InputException(asFlow.Message, asFlow);
        }
        if (mustMatch && table.Series.Count < 2)
        {
            throw new InputException($"The neighbour '{station}' is neither a file nor another station of {path}.");
        }
        Notes.AddRange(table.Notes);
        var readings = table.SeriesOfStation(path, station).SelectMany(series => series.Readings).ToList();
        return readings.Exists(reading => !double.IsNaN(reading.Value))
            ? new(
                quantity ?? Quantity.Flow,
                readings,
                MonthlyRecord.Of(readings, quantity == Quantity.Precipitation, Settings.MonthCoverage)
            )
            : throw new InputException($"{path}: every value is missing.");
    }

    private static T? OrElse<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A table with a row for each year and a column for each station, whose heading gives its unit; null for any other.</summary>
    private StationRecord? ReadYears(string path, string? station, Quantity? quantity)
    {
        if (
            OrElse(() => PlainTable.Read(path, _options)) is not { } table
            || table.FindColumn("year") is not (>= 0 and var year)
            || table.Rows.DistinctBy(row => row[year]).Count() < table.Rows.Count
        )
        {
            return null;
        }
        var columns = table
            .Columns.Select((text, i) => new ColumnHeading(i, text))
            .Where(heading => heading.Column != year)
            .ToList();
        var heading = (
            station is null
                ? (columns is [var only] ? only : null)
                : columns.Find(one => one.HasName(station))
                    ?? columns.Find(one => one.HasName($"{station}mm") || one.HasName($"{station}m3s"))
        )
            ?? throw new InputException(
                $"{path}: choose one of its columns with --station: {string.Join(", ", columns.Select(one => one.Text))}."
            );
        var kind =
            heading.StatedUnit(Quantity.Flow) is { PerArea: false } || heading.Measures(Quantity.Flow)
                ? Quantity.Flow
                : quantity ?? Quantity.Precipitation;
        if (kind != (quantity ?? kind))
        {
            return null;
        }
        var conversion = UnitConversion.For(path, kind, heading, new([kind], _options, Settings.AreaKm2), Notes);
        var readings = table.Rows.ConvertAll(row =>
            table.RequiredNumber(row, year) is >= 1700 and < 2300 and var number
            && new DateTimeOffset((int)number, 1, 1, 0, 0, 0, TimeSpan.Zero) is var start
                ? conversion.Apply(start, start.AddYears(1), table.Number(row, heading.Column))
                : throw table.Error(row, $"'{row[year]}' is not a year.")
        );
        readings.RemoveAll(reading => double.IsNaN(reading.Value));
        return readings.Count == 0
            ? throw new InputException($"{path}: every value is missing.")
            : new(
                kind,
                readings,
                null,
                new(readings.ToDictionary(reading => reading.Start.Year, reading => reading.Value))
            );
    }
}
