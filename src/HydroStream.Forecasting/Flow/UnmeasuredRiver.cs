using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>What is known at a station, and how unsure its forecast is, while no gauge or meter reports.</summary>
internal sealed class UnmeasuredRiver(Basin basin, ModelSetup setup, Station station)
{
    /// <summary>A mean that is known at another site counts here if the two share about half their land.</summary>
    private const double MinCloseness = 0.7;

    /// <summary>
    /// With less trust than this, the parameters are nearer to the defaults than to what was learned.
    /// </summary>
    private const double MinTrust = 0.5;

    public Evidence Evidence
    {
        get
        {
            if (basin.Settings.Gauges.Any(gauge => setup.Fit(gauge.Id) is not null))
            {
                return Evidence.Gauge;
            }
            if (basin.Settings.Sites.Any(site => setup.Fit(site.Id) is not null))
            {
                return Evidence.Meter;
            }
            if (KnowsMean)
            {
                return Evidence.KnownMean;
            }
            return setup.Learned?.Trust >= MinTrust ? Evidence.Learned : Evidence.Defaults;
        }
    }

    /// <summary>The errors of rivers that were left out of training do not describe a calibrated model.</summary>
    public ForecastUncertainty Uncertainty
    {
        get
        {
            var errors = Evidence switch
            {
                Evidence.Gauge or Evidence.Meter => null,
                Evidence.KnownMean => setup.Learned?.ErrorsWithKnownMean,
                _ => setup.Learned?.Errors,
            };
            return errors is null
                ? ForecastUncertainty.Ungauged
                : new ForecastUncertainty(errors, Closeness: 1, FlowScale: 1 / station.AreaKm2, Hour.Earliest);
        }
    }

    private bool KnowsMean =>
        setup.Learned is { } learned
        && learned.Zones.Any(zone =>
            Assimilation.Closeness(basin.Catchment.Tree, station.Reach, zone.Reach) >= MinCloseness
        );
}
