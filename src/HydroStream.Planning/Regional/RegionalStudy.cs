using HydroStream.Configuration;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Siting.Regional;

namespace HydroStream.Planning.Regional;

/// <summary>The record of a source gauge, transferred to an ungauged site.</summary>
internal sealed record TransferredRecord(string SourceId, IEnumerable<Reading> Readings);

/// <summary>Tries every regional method on some gauges, and gives the best one's curves for an ungauged site.</summary>
internal sealed class RegionalStudy
{
    private const int MinFlows = 12;
    private const int AreaSteps = 24;

    private readonly Dictionary<string, List<Reading>> _flowsByGauge;

    public RegionalStudy(IReadOnlyList<GaugedRiver> rivers, RegionalSettings settings)
    {
        Validate(rivers, settings);
        Settings = settings;
        _flowsByGauge = rivers.ToDictionary(river => river.Id, DailyOrMonthlyMeans);
        Region = new Region([.. rivers.Select(Summarise)], settings);
        MinAreaKm2 = rivers.Min(river => river.AreaKm2);
        MaxAreaKm2 = rivers.Max(river => river.AreaKm2);
        AreaKm2 = settings.AreaKm2 ?? Math.Sqrt(MinAreaKm2 * MaxAreaKm2);
        ErrorsPct = Enum.GetValues<RegionalMethod>().ToDictionary(method => method, Region.LeaveOneOutErrorsPct);

        // Serving all gauges comes first, because a method that serves only some is judged on the easy ones.
        var usable = ErrorsPct.Keys.Where(method => CurveBy(method) is not null).ToList();
        Recommended = usable.OrderBy(method => ErrorsPct[method].Count(double.IsNaN)).ThenBy(MeanErrorPct).First();
        Method = settings.Method ?? Recommended;
        if (!usable.Contains(Method))
        {
            var choices = string.Join(", ", usable.Select(method => method.ToSnakeCase()));
            throw new InputException(
                $"{Method.ToSnakeCase()} gives no curve for {AreaKm2:0.#} km² from these gauges. "
                    + $"Choose one of {choices}."
            );
        }
    }

    public RegionalSettings Settings { get; }

    public Region Region { get; }

    /// <summary>The catchment area of the ungauged site.</summary>
    public double AreaKm2 { get; }

    public double MinAreaKm2 { get; }

    public double MaxAreaKm2 { get; }

    /// <summary>For each method, the error at each gauge when that gauge is left out.</summary>
    public Dictionary<RegionalMethod, double[]> ErrorsPct { get; }

    public RegionalMethod Recommended { get; }

    /// <summary>The method that the user chose, or else the recommended one.</summary>
    public RegionalMethod Method { get; }

    public FlowCurve Curve =>
        CurveBy(Method) ?? throw new InvalidOperationException("The method was chosen for having a curve.");

    public FlowCurve? CurveBy(RegionalMethod method) => Region.EstimateCurve(method, AreaKm2, Settings.RainMm);

    public double MeanErrorPct(RegionalMethod method) =>
        ErrorsPct[method].Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>
    /// Gives curves across the gauges' areas and at the site's. Where the method gives none there is no row, and
    /// readers of the table take the flow per km² of the adjacent rows.
    /// </summary>
    public RegionalCurves CurvesByArea()
    {
        static double RoundAsWritten(double areaKm2) => double.Parse($"{areaKm2:G6}");

        var areasKm2 = Enumerable
            .Range(0, AreaSteps + 1)
            .Select(step => MinAreaKm2 * Math.Pow(MaxAreaKm2 / MinAreaKm2, (double)step / AreaSteps))
            .Append(AreaKm2);
        var rows = new List<AreaCurve>();
        foreach (var areaKm2 in areasKm2.Select(RoundAsWritten).Distinct().Order())
        {
            if (Region.EstimateCurve(Method, areaKm2, Settings.RainMm) is { } curve)
            {
                // The margins allow for the rounding of the areas.
                var isFitted = areaKm2 >= 0.999 * MinAreaKm2 && areaKm2 <= 1.001 * MaxAreaKm2;
                rows.Add(new AreaCurve(areaKm2, curve, isFitted));
            }
        }
        return new RegionalCurves([.. rows]);
    }

    /// <summary>Transfers the source gauge's record to the site through their two duration curves.</summary>
    public TransferredRecord TransferRecord()
    {
        var source = Region.ChooseSourceGauge(AreaKm2);
        var transfer = new DurationCurveTransfer(source.Curve, Curve);
        var readings = _flowsByGauge[source.Id]
            .Select(reading => reading with { Value = transfer.SiteFlowM3s(reading.Value) });
        return new TransferredRecord(source.Id, readings);
    }

    private static void Validate(IReadOnlyList<GaugedRiver> rivers, RegionalSettings settings)
    {
        var ids = rivers.Select(river => river.Id).ToHashSet();
        var isSourceKnown = settings.Source is null || ids.Contains(settings.Source);
        if (rivers.Count == 0 || ids.Count < rivers.Count || !isSourceKnown)
        {
            throw new InputException(
                "`regional` needs one gauge or more, each with its own id, and `source` must be one of them."
            );
        }
    }

    private List<Reading> DailyOrMonthlyMeans(GaugedRiver river)
    {
        DateOnly PeriodOf(Reading reading) =>
            new(reading.Middle.Year, reading.Middle.Month, Settings.Monthly ? 1 : reading.Middle.Day);
        static Reading Mean(IEnumerable<Reading> period) =>
            new(period.First().Start, period.Last().End, period.Average(reading => reading.Value));

        return [.. river.Readings.Where(reading => !double.IsNaN(reading.Value)).GroupBy(PeriodOf).Select(Mean)];
    }

    private RegionalGauge Summarise(GaugedRiver river)
    {
        var flowsM3s = _flowsByGauge[river.Id].ConvertAll(reading => reading.Value);
        if (flowsM3s.Count < MinFlows || flowsM3s.Max() <= 0)
        {
            throw new InputException(
                $"The gauge {river.Id} has fewer than twelve flows, or is always dry. Leave it out."
            );
        }
        var monthly = MonthlyRecord.Of(river.Readings, totals: false, leastCoverage: 0);
        return new RegionalGauge(river.Id, river.AreaKm2, river.RainMm, flowsM3s.Average(), FlowCurve.Ranked(flowsM3s))
        {
            Years = monthly.Months.Count * (1 - monthly.MissingShare) / UnitFactors.MonthsPerYear,
            MonthMeansM3s = monthly.CalendarMeans(),
        };
    }
}
