using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Siting.Regional;

namespace HydroStream.Planning.Regional;

internal sealed record RegionalSettings : RegionalRules
{
    [
        Description("The ungauged place's catchment. Default: the middle of the gauges'."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? AreaKm2 { get; init; }

    [Description("Its mean annual rain, for the regression on area and rain."), Range(1.0, 20_000)]
    public double? RainMm { get; init; }

    [Description("The method to write. Default: the one with the least error.")]
    public RegionalMethod? Method { get; init; }

    [Description(
        "true makes the gauges' curves of monthly means, as the studies do. Default: of each record's own step, a day at least."
    )]
    public bool Monthly { get; init; }
}

/// <summary>A gauge's record, and what the methods need to know of its catchment.</summary>
internal sealed record GaugedRiver(string Id, double AreaKm2, double? RainMm, IReadOnlyList<Reading> Readings);

/// <summary>The regional methods tried on some gauges, and the best one's curves.</summary>
internal sealed class RegionalStudy
{
    private readonly Dictionary<string, List<Reading>> _series;

    public RegionalStudy(IReadOnlyList<GaugedRiver> rivers, RegionalSettings settings)
    {
        if (
            rivers.DistinctBy(river => river.Id).Count() < Math.Max(rivers.Count, 1)
            || (settings.Source is not null && !rivers.Any(river => river.Id == settings.Source))
        )
        {
            throw new InputException(
                "`regional` needs one gauge or more, each with its own id, and `source` must be one of them."
            );
        }
        Settings = settings;
        _series = rivers.ToDictionary(river => river.Id, Coarsened);
        Region = new([.. rivers.Select(Describe)], settings);
        (LeastKm2, MostKm2) = (rivers.Min(river => river.AreaKm2), rivers.Max(river => river.AreaKm2));
        AreaKm2 = settings.AreaKm2 ?? Math.Sqrt(LeastKm2 * MostKm2);
        ErrorsPct = Enum.GetValues<RegionalMethod>().ToDictionary(method => method, Region.LeaveOneOutErrorsPct);

        // A method that serves only some gauges would be judged on the easy ones.
        var usable = ErrorsPct.Keys.Where(method => CurveBy(method) is not null).ToList();
        Recommended = usable.OrderBy(method => ErrorsPct[method].Count(double.IsNaN)).ThenBy(MeanErrorPct).First();
        Method =
            settings.Method is not { } chosen ? Recommended
            : usable.Contains(chosen) ? chosen
            : throw new InputException(
                $"{chosen.Snake()} gives no curve for {AreaKm2:0.#} km² from these gauges. Choose one of {string.Join(", ", usable.Select(method => method.Snake()))}."
            );
    }

    public RegionalSettings Settings { get; }

    public Region Region { get; }

    public double AreaKm2 { get; }

    public double LeastKm2 { get; }

    public double MostKm2 { get; }

    /// <summary>For each method, each gauge's error when it is left out.</summary>
    public Dictionary<RegionalMethod, double[]> ErrorsPct { get; }

    public RegionalMethod Recommended { get; }

    public RegionalMethod Method { get; }

    public FlowCurve Curve =>
        CurveBy(Method) ?? throw new InvalidOperationException("The method was chosen for having a curve.");

    /// <summary>From a table with a row for each gauge: id, area_km2, path, and perhaps rain_mm, unit and station.</summary>
    public static List<GaugedRiver> Read(string path, ReadOptions options, Action<string> warn)
    {
        var table = PlainTable.Read(path).RejectSummaryRows();
        var (id, area, file, rain) = (
            table.RequireColumn("id", "gauge", "name"),
            table.RequireColumn("area_km2"),
            table.RequireColumn("path", "file"),
            table.FindColumn("rain_mm", "mean_annual_mm")
        );
        var (unit, station) = (table.FindColumn("unit"), table.FindColumn("station"));
        return table.Rows.ConvertAll(row =>
        {
            var (source, areaKm2, rainMm) = (
                FilePath.From(row[file], Path.GetDirectoryName(Path.GetFullPath(path)) ?? "").Full,
                table.RequiredNumber(row, area),
                table.Number(row, rain)
            );
            var own = unit >= 0 && row[unit].Length > 0 ? options with { Unit = [row[unit]] } : options;
            var record =
                areaKm2 <= 0 || rainMm <= 0
                    ? throw table.Error(row, "an area and a rain must be above 0.")
                    : GaugeFile.Read(source, TextFile.ReadBytes(source), new([Quantity.Flow], own, areaKm2));
            record.Notes.ToList().ForEach(warn);
            var readings = record
                .SeriesOfStation(
                    source,
                    station >= 0 && row[station].Length > 0 ? row[station]
                        : record.Series.Count > 1 ? row[id]
                        : null
                )
                .SelectMany(series => series.Readings);
            return new GaugedRiver(row[id], areaKm2, double.IsNaN(rainMm) ? null : rainMm, [.. readings]);
        });
    }

    public FlowCurve? CurveBy(RegionalMethod method) => Region.EstimateCurve(method, AreaKm2, Settings.RainMm);

    public double MeanErrorPct(RegionalMethod method) =>
        ErrorsPct[method].Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>
    /// Curves across the gauges' areas and at the site's. Where the method gives none, there is no row, and readers of the
    /// table take the flow per km² of the rows beside.
    /// </summary>
    public RegionalCurves Table()
    {
        const int Steps = 24;
        var areas = Enumerable
            .Range(0, Steps + 1)
            .Select(i => LeastKm2 * Math.Pow(MostKm2 / LeastKm2, (double)i / Steps))
            .Append(AreaKm2);
        return new([
            .. from areaKm2 in areas.Select(km2 => double.Parse($"{km2:G6}")).Distinct().Order()
            let curve = Region.EstimateCurve(Method, areaKm2, Settings.RainMm)
            where curve is not null
            select new AreaCurve(areaKm2, curve, areaKm2 >= 0.999 * LeastKm2 && areaKm2 <= 1.001 * MostKm2),
        ]);
    }

    /// <summary>The source gauge's record, moved to the site through their two curves.</summary>
    public (string Source, IEnumerable<Reading> Readings) Series()
    {
        var source = Region.ChooseSourceGauge(AreaKm2);
        var transfer = new DurationCurveTransfer(source.Curve, Curve);
        return (
            source.Id,
            _series[source.Id].Select(reading => reading with { Value = transfer.SiteFlowM3s(reading.Value) })
        );
    }

    private List<Reading> Coarsened(GaugedRiver river) =>
        [
            .. from reading in river.Readings
            where !double.IsNaN(reading.Value)
            group reading by (
                reading.Middle.Year,
                reading.Middle.Month,
                Settings.Monthly ? 1 : reading.Middle.Day
            ) into same
            select new Reading(same.First().Start, same.Last().End, same.Average(reading => reading.Value)),
        ];

    private RegionalGauge Describe(GaugedRiver river)
    {
        var flowsM3s = _series[river.Id].ConvertAll(reading => reading.Value);
        if (flowsM3s.Count < 12 || flowsM3s.Max() <= 0)
        {
            throw new InputException(
                $"The gauge {river.Id} has fewer than twelve flows, or is always dry. Leave it out."
            );
        }
        var months = MonthlyRecord.Of(river.Readings, totals: false, leastCoverage: 0);
        return new(river.Id, river.AreaKm2, river.RainMm, flowsM3s.Average(), FlowCurve.Ranked(flowsM3s))
        {
            Years = months.Months.Count * (1 - months.MissingShare) / 12,
            MonthMeansM3s = months.CalendarMeans(),
        };
    }
}
