using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>The observations of one gauge that had arrived by some time.</summary>
internal sealed record KnownObservations(string GaugeId, List<Observation> Observations);

/// <summary>
/// A model in a hindcast. It is run once through the whole record, while a second copy advances from one time of issue
/// to the next to supply the state from which archived weather forecasts start.
/// </summary>
internal sealed class HindcastModel
{
    private readonly Basin _basin;
    private readonly Forcing _forcing;
    private readonly HourlySeries[] _flowM3s;
    private readonly BasinModel _advancing;
    private Hour _advancedTo;

    public HindcastModel(Basin basin, ModelSetup setup, Forcing forcing, HourRange hours)
    {
        _basin = basin;
        _forcing = forcing;
        Setup = setup;
        _advancing = setup.CreateModel();
        _advancedTo = hours.Start;

        var spinUpHours = hours.Length >= ModelSetup.SpinUpHours ? ModelSetup.SpinUpHours : 0;
        _advancing.Run(forcing, HourRange.From(hours.Start, spinUpHours), [], []);
        _flowM3s = setup.RunFrom(_advancing.SaveState(), forcing);
    }

    public ModelSetup Setup { get; }

    /// <summary>The uncorrected flow through the whole record.</summary>
    public HourlySeries FlowM3sAt(Station station) => _flowM3s[_basin.IndexOf(station)];

    public List<GaugedStation> Records(List<KnownObservations> known) =>
        known.ConvertAll(gauge =>
        {
            var modelM3s = FlowM3sAt(_basin.Station(gauge.GaugeId));
            var flows = Measurements.AllowForVariation(_basin, gauge.GaugeId, gauge.Observations, modelM3s);
            return Setup.Record(gauge.GaugeId, flows, modelM3s);
        });

    /// <summary>Under perfect weather, the future is the run through the record.</summary>
    public Forecaster IssuePerfect(HourRange ahead, List<KnownObservations> known) =>
        new(_basin, Setup, Records(known), [Array.ConvertAll(_flowM3s, series => series.Slice(ahead))]);

    /// <summary>Times of issue must not go back.</summary>
    public Forecaster Issue(Hour issued, WeatherTraces weather, List<KnownObservations> known)
    {
        _advancing.Run(_forcing, new HourRange(_advancedTo, issued), [], []);
        _advancedTo = issued;
        var state = _advancing.SaveState();
        var tracesM3s = Enumerable
            .Range(0, weather.Count)
            .AsParallel()
            .AsOrdered()
            .Select(trace => Setup.RunFrom(state, weather.Take(trace).Forcing));
        return new Forecaster(_basin, Setup, Records(known), [.. tracesM3s]) { WeatherHasError = weather.HasError };
    }
}
