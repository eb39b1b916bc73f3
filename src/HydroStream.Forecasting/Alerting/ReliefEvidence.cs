using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Tells good news about an open alert that rests on data from good news that comes of losing them.</summary>
internal sealed class ReliefEvidence(Session snapshot, Basin basin, string stationId, Alert open, Hour now)
{
    /// <summary>The modelled river is not believed for this long after an hour without weather.</summary>
    private const int SettlingHours = Hour.PerDay;

    private readonly Hour? _measuredUntil = FindMeasuredUntil(snapshot, basin, stationId, open, now);

    /// <summary>Whether real weather, or for the past a gauge, stands behind the flow from now until an hour.</summary>
    public bool HasWeatherUntil(Hour end, FlowEnsemble? forecast)
    {
        var unmeasuredStart = Hour.Max(now - SettlingHours, _measuredUntil ?? Hour.Earliest);
        var hours = new HourRange(unmeasuredStart, Hour.Max(end, now + 1));
        var basis = snapshot.Series.Read(StoreKeys.Basis, hours);
        if (forecast is not null)
        {
            basis.CopyFrom(forecast.Basis);
        }
        var gaps = hours.RunsWhere(hour => basis.Has(hour) ? basis[hour] == (float)WeatherBasis.Bridged : hour >= now);
        return !gaps.Any();
    }

    /// <summary>
    /// The traces as they would be if the gauge's last correction had not faded since. Only the weather moves these.
    /// </summary>
    /// <returns>Null if no correction has faded.</returns>
    public HourlySeries? WithoutFading(HourlySeries tracesM3s, Hour historyEnd)
    {
        if (_measuredUntil is not { } measuredUntil || measuredUntil >= historyEnd)
        {
            return null;
        }
        var hours = new HourRange(measuredUntil - GaugeCorrection.MemoryHours, historyEnd);
        var correctedM3s = snapshot.Series.Read(StoreKeys.Flow(stationId), hours);
        var modelM3s = snapshot.Series.Read(StoreKeys.ModelFlow(stationId), hours);

        var heldM3s = tracesM3s.Slice(tracesM3s.Range);
        var measuredFactor = 1f;
        var fadedFactor = 1f;
        for (var hour = hours.Start; hour < heldM3s.Range.End; hour++)
        {
            // An hour of the forecast, or one without modelled flow, keeps the factor of the hour before.
            if (modelM3s[hour] > 0 && correctedM3s.Has(hour))
            {
                fadedFactor = correctedM3s[hour] / modelM3s[hour];
            }
            if (hour < measuredUntil)
            {
                measuredFactor = fadedFactor;
            }
            else if (fadedFactor > 0 && heldM3s.Range.Contains(hour))
            {
                foreach (ref var flowM3s in heldM3s.Row(hour))
                {
                    flowM3s *= measuredFactor / fadedFactor;
                }
            }
        }
        return heldM3s;
    }

    /// <summary>The end of the last trusted reading of the closest gauge that the alert may rest on, if any.</summary>
    private static Hour? FindMeasuredUntil(Session snapshot, Basin basin, string stationId, Alert open, Hour now)
    {
        var reach = basin.Station(stationId).Reach;
        double Closeness(GaugeSettings gauge) =>
            Assimilation.Closeness(basin.Catchment.Tree, reach, basin.Station(gauge.Id).Reach);

        var hours = new HourRange(open.Notices[0].Time - GaugeCorrection.MemoryHours, now);
        foreach (
            var equallyClose in basin.Settings.GaugesAndMeters.GroupBy(Closeness).OrderByDescending(group => group.Key)
        )
        {
            var ends = equallyClose
                .SelectMany(gauge => new Measurements(snapshot, basin, gauge, hours).KnownAt(now.Start))
                .Select(observation => observation.Hours.End)
                .ToList();
            if (ends.Count > 0)
            {
                return ends.Aggregate(Hour.Max);
            }
        }
        return null;
    }
}
