using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>The scores of recent forecasts.</summary>
/// <param name="Scores">Those of the service's own, by lead.</param>
/// <param name="ClimatologyMaeM3s">The error of the usual flow on the same cases, by lead, where that is known.</param>
/// <param name="UsesPerfectWeather">Whether they were made under perfect weather.</param>
internal sealed record LiveSkill(
    List<Score> Scores,
    Dictionary<int, double> ClimatologyMaeM3s,
    bool UsesPerfectWeather
);

/// <summary>Scores the forecasts that the service really issued against the readings that have come in since.</summary>
internal static class LiveScores
{
    public const int WindowDays = 30;

    private const int ClimatologyYears = 10;

    /// <summary>The scores at the station's own gauge or meter, else at the nearest on its river, if any.</summary>
    public static LiveSkill Of(Session session, Basin basin, Station station, Hour now)
    {
        if (ClosestGauge(basin, station) is not { } gauge)
        {
            return new LiveSkill([], [], UsesPerfectWeather: false);
        }
        var lastYear = new Measurements(session, basin, gauge, new HourRange(now - Hour.PerYear, now))
        {
            KeepsRealFlow = true,
        };
        var observations = lastYear.KnownAt(now.Start).FindAll(observation => !observation.IsLowerBound);
        var verification = new GaugeVerification(basin, basin.Station(gauge.Id), observations);
        var climatology = new Climatology(SameSeasonBefore(session, basin, gauge, now));

        // A study has only forecasts under perfect weather. Beside real ones they would flatter the scores.
        var forecasts = RecentForecasts(session, gauge.Id, now);
        var real = forecasts.FindAll(forecast => !forecast.UsesPerfectWeather);
        foreach (var forecast in real.Count > 0 ? real : forecasts)
        {
            ScoreForecast(verification, climatology, forecast);
        }

        List<Score> own = [.. verification.Scores.Where(score => score.Method == Methods.Own)];
        var climatologyMaeM3s = new Dictionary<int, double>();
        foreach (var score in own)
        {
            // Errors on other cases would be no fair comparison.
            if (verification.Find(Methods.Climatology, score.LeadHours) is { } usual && usual.Count == score.Card.Count)
            {
                climatologyMaeM3s[score.LeadHours] = usual.MaeM3s;
            }
        }
        return new LiveSkill(own, climatologyMaeM3s, UsesPerfectWeather: real.Count == 0);
    }

    private static IEnumerable<Observation> SameSeasonBefore(
        Session session,
        Basin basin,
        GaugeSettings gauge,
        Hour now
    )
    {
        var season = new HourRange(now - WindowDays * Hour.PerDay, now).Widen(Hour.PerWeek + Hour.PerDay);
        return Enumerable
            .Range(1, ClimatologyYears)
            .Select(years => HourRange.From(season.Start - years * Hour.PerYear, season.Length))
            .SelectMany(hours => new Measurements(session, basin, gauge, hours) { KeepsRealFlow = true }.Present());
    }

    private static GaugeSettings? ClosestGauge(Basin basin, Station station) =>
        basin
            .Settings.GaugesAndMeters.OrderByDescending(gauge => gauge.Id == station.Id)
            .ThenByDescending(gauge =>
                Assimilation.Closeness(basin.Catchment.Tree, station.Reach, basin.Station(gauge.Id).Reach)
            )
            .FirstOrDefault();

    /// <summary>The last edition of each hour, so that a busy hour counts no more than a quiet one.</summary>
    private static List<IssuedForecast> RecentForecasts(Session session, string gaugeId, Hour now)
    {
        var from = IssuedForecast.NumberOf(now - WindowDays * Hour.PerDay);
        return session
            .Forecasts.Numbers(gaugeId, from, IssuedForecast.NumberOf(now))
            .GroupBy(IssuedForecast.HourOf)
            .Select(editions => IssuedForecast.LastRealOf(session, gaugeId, editions))
            .OfType<IssuedForecast>()
            .ToList();
    }

    private static void ScoreForecast(GaugeVerification verification, Climatology climatology, IssuedForecast forecast)
    {
        var issued = forecast.Range.Start;
        if (verification.Persisted(issued) is not { } persistedM3s)
        {
            return;
        }
        foreach (var lead in verification.Leads)
        {
            if (verification.Target(issued, lead) is { } target && target.Hours.End <= forecast.Range.End)
            {
                var band = MeanFlowBand(forecast, target.Hours);
                var card = verification.Card(Methods.Own, lead);
                card.Add([(float)band.P10, (float)band.P50, (float)band.P90], target.FlowM3s, persistedM3s, band);
                if (climatology.At(target.Hours.Start) is [_, ..] usualM3s)
                {
                    verification.Card(Methods.Climatology, lead).Add(usualM3s, target.FlowM3s, persistedM3s);
                }
            }
        }
    }

    private static Band MeanFlowBand(IssuedForecast forecast, HourRange hours)
    {
        var bands = Enumerable.Range(0, hours.Length).Select(i => forecast[hours.Start + i].FlowM3s).ToList();
        return new Band(
            bands.Average(band => band.P10),
            bands.Average(band => band.P50),
            bands.Average(band => band.P90)
        );
    }
}
