using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>From each member's modelled flow to a station's traces: corrected by the gauges, and spread by past errors.</summary>
internal sealed class Forecaster
{
    private readonly Basin _basin;
    private readonly ModelSetup _setup;
    private readonly IReadOnlyList<GaugedStation> _gauges;
    private readonly IReadOnlyList<HourlySeries[]> _membersM3s;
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
        (_basin, _setup, _gauges, _membersM3s) = (basin, setup, gauges, membersM3s);
        var ahead = membersM3s[0][0].Range;
        GaugeRecord Continued(Station station, GaugeRecord past, HourlySeries[] member)
        {
            var modelM3s = past.ModelM3s.Slice(
                new(ahead.Start - GaugeCorrection.MemoryHours - Replay.LongestReadingHours, ahead.End)
            );
            modelM3s.CopyFrom(member[basin.IndexOf(station)]);
            return past with { ModelM3s = modelM3s };
        }
        _corrections =
        [
            .. membersM3s.Select(member =>
                setup.Correction(
                    [.. gauges.Select(gauge => Continued(gauge.Station, gauge.Record, member))],
                    ahead,
                    ahead.Start
                )
            ),
        ];
    }

    /// <summary>Each member's corrected flow.</summary>
    public List<HourlySeries> Members(Station station) =>
        [
            .. _membersM3s.Zip(_corrections, (member, correction) =>
                correction.Apply(station.Reach, member[_basin.IndexOf(station)])
            ),
        ];

    public (HourlySeries FlowM3s, BandBasis Basis) Traces(Station station)
    {
        var (tree, issued) = (_basin.Catchment.Tree, _membersM3s[0][0].Range.Start);
        var nearest = _gauges
            .Where(gauge =>
                gauge.Record.Observations is [.., var last] && issued - last.Hours.End < GaugeCorrection.MemoryHours
            )
            .OrderByDescending(gauge => Assimilation.Closeness(tree, station.Reach, gauge.Station.Reach))
            .ThenByDescending(gauge => gauge.Record.Observations[^1].Hours.End)
            .ToList();
        if (nearest is not [var (place, record), ..])
        {
            return (ForecastUncertainty.Ungauged.MakeTraces(Members(station)), BandBasis.Ungauged);
        }
        // A lower bound leaves the flow as unsure as it was.
        var lastExact = record.Observations.LastOrDefault(observation => !observation.IsLowerBound)
            is { Hours.IsEmpty: false } exact
            ? exact.Hours.End
            : Hour.Earliest;
        var errors = _setup.Fit(place.Id)?.Errors;
        var doubt = new ForecastUncertainty(
            errors ?? ErrorModel.Assumed,
            Assimilation.Closeness(tree, station.Reach, place.Reach),
            tree.DrainedKm2[place.Reach] / station.AreaKm2,
            Hour.Min(lastExact, issued)
        );
        return (doubt.MakeTraces(Members(station)), errors is null ? BandBasis.Assumed : BandBasis.Fitted);
    }
}
