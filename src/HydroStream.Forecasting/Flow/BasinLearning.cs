using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.WeatherError;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>Gives a basin its <see cref="LearnedSet"/>: the stored one while that holds, or else a new one.</summary>
internal sealed class BasinLearning(Session session, Basin basin)
{
    private const int MaxYears = 30;

    /// <summary>A source may revise its last few weeks without changing a climate.</summary>
    private const int RevisedHours = 30 * Hour.PerDay;

    /// <summary>A corrected record counts as another once its means have moved by more than these.</summary>
    private const double ToleratedRainShare = 0.01;

    private const double ToleratedWarmingC = 0.1;

    private readonly BasinWeather _weather = new(session, basin);

    /// <summary>It holds no id, so that renaming changes nothing.</summary>
    private string Signature =>
        DocumentJson.Signature(
            basin.Catchment.Tree,
            basin.Climate,
            basin.Settings.Model,
            basin
                .Settings.Sources.Where(source => !source.IsForecast)
                .Select(source => new { source.IsModelled, source.ElevationM }),
            KnownMeans.Signature(basin)
        );

    /// <param name="now">No later weather is used.</param>
    /// <returns>Null for a basin with less than a year of weather, or whose model has no parameters.</returns>
    public LearnedSet? Current(Hour now)
    {
        var record = _weather.Extent(Quantity.Precipitation);
        if (basin.Settings.Model == ModelKind.Accumulation || YearsBefore(now, record).IsEmpty)
        {
            return null;
        }
        if (LearnedSet.Of(session) is not { } stored || YearsBefore(stored.Years.AsOf, record).IsEmpty)
        {
            return Learn(Survey(YearsBefore(now, record), now, record));
        }

        var hours = YearsFor(stored.Years, record);
        var isUnedited = stored.Signature == Signature && hours == stored.Years.Hours;
        if (isUnedited && !MayHaveChanged(hours))
        {
            return stored;
        }
        var survey = Survey(hours, stored.Years.AsOf, record);
        return isUnedited && AreAlike(survey.Years, stored.Years) ? stored : Learn(survey);
    }

    /// <summary>Has the parameters learned afresh, from all the weather that there is by then.</summary>
    public static void Forget(Session session)
    {
        session.Documents.Delete(StoreKeys.Learned);
        session.Work.Request(StageNames.Flow, Hour.Latest);
    }

    /// <summary>The last whole years of a record before a time.</summary>
    private static HourRange YearsBefore(Hour time, HourRange record)
    {
        var past = record with { End = Hour.Min(record.End, time) };
        var years = Math.Min((past.Length + Hour.PerDay) / Hour.PerYear, MaxYears);
        return past.Length < ModelSetup.SpinUpHours
            ? default
            : past.Intersect(past with { Start = past.End - years * Hour.PerYear });
    }

    /// <summary>The years stay as they were chosen, unless much of the record was still being loaded then.</summary>
    private static HourRange YearsFor(LearnedYears chosen, HourRange record)
    {
        var available = YearsBefore(chosen.AsOf, record);
        var hasMoved = record.Start != chosen.RecordStart || record.End < chosen.Hours.End;
        return hasMoved || available.Length >= 2 * chosen.Hours.Length ? available : chosen.Hours;
    }

    private static bool AreAlike(LearnedYears now, LearnedYears before)
    {
        var hasSameRain = Math.Abs(now.RainMmPerDay - before.RainMmPerDay) <= ToleratedRainShare * before.RainMmPerDay;
        var hasSameTemperature = now.TemperatureC - before.TemperatureC is { } warmingC
            ? Math.Abs(warmingC) <= ToleratedWarmingC
            : now.TemperatureC == before.TemperatureC;
        return hasSameRain && hasSameTemperature;
    }

    private static double? MeanOf(HourlySeries series) =>
        series.Values.Average(value => float.IsNaN(value) ? (double?)null : value);

    /// <summary>The later steps of a long replay ask for hours whose input has not changed.</summary>
    private bool MayHaveChanged(HourRange hours)
    {
        var changedFrom = session.Work.Pending(StageNames.Flow)?.From ?? Hour.Latest;
        var continuesReplay = changedFrom == FlowProgress.Of(session)?.History.End;
        return changedFrom < hours.End - RevisedHours && !continuesReplay;
    }

    private SurveyedWeather Survey(HourRange hours, Hour asOf, HourRange record)
    {
        var catchment = LumpedWeather.Read(_weather, basin, hours, includes: _ => true);
        var rainMmPerDay = (MeanOf(catchment.Weather.PrecipitationMm) ?? 0) * Hour.PerDay;
        var years = new LearnedYears(asOf, record.Start, hours, rainMmPerDay, MeanOf(catchment.Weather.TemperatureC));
        return new SurveyedWeather(years, catchment);
    }

    private LearnedSet Learn(SurveyedWeather survey)
    {
        var (years, catchment) = survey;
        var tree = basin.Catchment.Tree;
        var assumed = new AssumedRiver(basin, catchment, _weather.ModelledShare(years.Hours));
        var balance = new KnownMeans(basin, _weather, years.Hours, assumed.Parameters).Balance();
        var meanM3sPerKm2 = assumed.MeanM3sPerKm2(ModelSetup.WetnessOfBasin(tree, balance.Zones));
        return new LearnedSet(
            Signature,
            years,
            assumed.UnitParameters,
            assumed.Trust,
            balance.Zones,
            [.. assumed.Warnings, .. balance.Warnings]
        )
        {
            Errors = assumed.Errors(knowsMean: false, meanM3sPerKm2),
            ErrorsWithKnownMean = assumed.Errors(knowsMean: true, meanM3sPerKm2),
            Usual = UsualWeather.Of(catchment.Weather),
        };
    }

    private sealed record SurveyedWeather(LearnedYears Years, LumpedCatchment Catchment);
}
