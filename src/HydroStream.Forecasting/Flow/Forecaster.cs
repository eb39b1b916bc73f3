using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>A station's forecast, with a column for each trace, and what its spread and its flow rest on.</summary>
internal sealed record ForecastTraces(HourlySeries FlowM3s, BandBasis Basis, Evidence RestsOn);

/// <summary>
/// Turns each member's modelled flow into a station's traces, corrected by the gauges and spread by past errors.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>
    /// A fitted error holds what was wrong with the observed weather, and so does the error that is given to forecast
    /// weather. Where both are applied, the fitted one keeps only this share of its spread.
    /// </summary>
    private const double FittedSpreadShare = 0.6;

    private readonly Basin _basin;
    private readonly ModelSetup _setup;
    private readonly IReadOnlyList<GaugedStation> _gauges;
    private readonly IReadOnlyList<HourlySeries[]> _membersM3s;
    private readonly HourRange _ahead;
    private readonly List<GaugeCorrection> _corrections;

    /// <param name="basin">The basin.</param>
    /// <param name="setup">Its model.</param>
    /// <param name="gauges">What was known at the time of issue.</param>
    /// <param name="membersM3s">For each weather member, each station's modelled flow from that time on.</param>
    public Forecaster(
        Basin basin,
        ModelSetup setup,
        IReadOnlyList<GaugedStation> gauges,
        IReadOnlyList<HourlySeries[]> membersM3s
    )
    {
        _basin = basin;
        _setup = setup;
        _gauges = gauges;
        _membersM3s = membersM3s;
        _ahead = membersM3s[0][0].Range;
        _corrections = [.. membersM3s.Select(CorrectionOf)];
    }

    /// <summary>Whether each member's weather was given an error of its own.</summary>
    public bool WeatherHasError { get; init; }

    /// <summary>Each member's corrected flow.</summary>
    public List<HourlySeries> Members(Station station) =>
        [
            .. _membersM3s.Zip(_corrections, (member, correction) =>
                correction.Apply(station.Reach, member[_basin.IndexOf(station)])
            ),
        ];

    public ForecastTraces Traces(Station station)
    {
        if (ClosestReportingGauge(station) is not { } closest)
        {
            var unmeasured = new UnmeasuredRiver(_basin, _setup, station);
            return new ForecastTraces(
                unmeasured.Uncertainty.MakeTraces(Members(station)),
                BandBasis.Ungauged,
                unmeasured.Evidence
            );
        }
        var (gauge, record) = closest;
        var tree = _basin.Catchment.Tree;
        var fitted = _setup.Fit(gauge.Id)?.Errors;
        var errors = WeatherHasError ? fitted?.Narrowed(FittedSpreadShare) : fitted;
        var uncertainty = new ForecastUncertainty(
            errors ?? ErrorModel.Assumed,
            Assimilation.Closeness(tree, station.Reach, gauge.Reach),
            tree.DrainedKm2[gauge.Reach] / station.AreaKm2,
            Hour.Min(EndOfLastExactObservation(record), _ahead.Start)
        );
        var basis = errors is null ? BandBasis.Assumed : BandBasis.Fitted;
        var isGauge = _basin.Settings.Gauges.Any(configured => configured.Id == gauge.Id);
        return new ForecastTraces(
            uncertainty.MakeTraces(Members(station)),
            basis,
            isGauge ? Evidence.Gauge : Evidence.Meter
        );
    }

    /// <summary>A lower bound does not count, because it leaves the flow as uncertain as it was.</summary>
    private static Hour EndOfLastExactObservation(GaugeRecord record)
    {
        var last = record.Observations.LastOrDefault(observation => !observation.IsLowerBound);
        return last is { Hours.IsEmpty: false } ? last.Hours.End : Hour.Earliest;
    }

    private GaugedStation? ClosestReportingGauge(Station station) =>
        _gauges
            .Where(HasRecentObservation)
            .OrderByDescending(gauge =>
                Assimilation.Closeness(_basin.Catchment.Tree, station.Reach, gauge.Station.Reach)
            )
            .ThenByDescending(gauge => gauge.Record.Observations[^1].Hours.End)
            .FirstOrDefault();

    private bool HasRecentObservation(GaugedStation gauge) =>
        gauge.Record.Observations is [.., var last] && _ahead.Start - last.Hours.End < GaugeCorrection.MemoryHours;

    private GaugeCorrection CorrectionOf(HourlySeries[] memberM3s) =>
        _setup.Correction([.. _gauges.Select(gauge => ExtendRecord(gauge, memberM3s))], _ahead, _ahead.Start);

    /// <summary>Continues the modelled flow in a gauge's record with one member's forecast.</summary>
    private GaugeRecord ExtendRecord(GaugedStation gauge, HourlySeries[] memberM3s)
    {
        var start = _ahead.Start - GaugeCorrection.MemoryHours - Replay.LongestReadingHours;
        var modelM3s = gauge.Record.ModelM3s.Slice(new HourRange(start, _ahead.End));
        modelM3s.CopyFrom(memberM3s[_basin.IndexOf(gauge.Station)]);
        return gauge.Record with { ModelM3s = modelM3s };
    }
}
