using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>Scores the forecasts that the service really issued against the readings that have come in since.</summary>
internal static class LiveScores
{
    public const int WindowDays = 30;

    /// <summary>At the station's own gauge or meter, else at the nearest on its river; none if the basin has none.</summary>
    public static List<Score> Of(Session session, Basin basin, Station station, Hour now)
    {
        var tree = basin.Catchment.Tree;
        if (
            basin
                .Settings.Measured.OrderByDescending(gauge => gauge.Id == station.Id)
                .ThenByDescending(gauge =>
                    Hydrology.Correction.Assimilation.Closeness(tree, station.Reach, basin.Station(gauge.Id).Reach)
                )
                .FirstOrDefault()
            is not { } nearest
        )
        {
            return [];
        }
        var yardstick = new GaugeVerification(
            basin,
            basin.Station(nearest.Id),
            new Measurements(session, basin, nearest, new(now - 8766, now))
                .KnownAt(now.Start)
                .FindAll(o => !o.IsLowerBound)
        );
        var editions = session.Forecasts.Numbers(
            nearest.Id,
            IssuedForecast.NumberOf(now - WindowDays * 24),
            IssuedForecast.NumberOf(now)
        );

        // The last edition of each hour, so that a busy hour counts no more than a quiet one.
        foreach (
            var forecast in editions
                .GroupBy(IssuedForecast.HourOf)
                .Select(hour => IssuedForecast.Load(session, nearest.Id, hour.Last()))
                .OfType<IssuedForecast>()
        )
        {
            foreach (var lead in yardstick.Leads)
            {
                if (
                    yardstick.Target(forecast.Range.Start, lead) is var (hours, observedM3s, _)
                    && hours.End <= forecast.Range.End
                    && yardstick.Persisted(forecast.Range.Start) is { } persistedM3s
                )
                {
                    var bands = Enumerable
                        .Range(0, hours.Length)
                        .Select(i => forecast[hours.Start + i].FlowM3s)
                        .ToList();
                    var band = new Band(
                        bands.Average(b => b.P10),
                        bands.Average(b => b.P50),
                        bands.Average(b => b.P90)
                    );
                    yardstick
                        .Card(Hindcast.Ours, lead)
                        .Add([(float)band.P10, (float)band.P50, (float)band.P90], observedM3s, persistedM3s, band);
                }
            }
        }
        return [.. yardstick.Scores];
    }
}
