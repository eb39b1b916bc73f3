using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting.Calibration;

/// <summary>
/// Fits each basin again from time to time, and adopts the result only if it is better on later data that it never saw.
/// </summary>
internal sealed class Recalibration(Store store, [ForecastClock] TimeProvider clock, ILogger<Recalibration> logger)
{
    private const int MinRecordHours = 120 * Hour.PerDay;
    private const int MaxRecordHours = 12 * Hour.PerYear;
    private const int MaxHeldOutHours = Hour.PerYear;

    /// <summary>A change of parameters rewrites history, so it must be worth something.</summary>
    private const double MinGain = 0.005;

    public void Run(Basin basin, CancellationToken cancellation)
    {
        if (store.Read(basin.Id, session => Prepare(session, basin)) is not { } split)
        {
            return;
        }
        var candidate = split.Fitting.Fit(clock.GetUtcNow(), seed: 1, _ => { }, cancellation);
        var before = split.HeldOut.Cost(split.InUse);
        var after = split.HeldOut.Cost(candidate);
        var adopt = after < before - MinGain;
        var verdict =
            $"{(adopt ? "better" : "not better")} on later data: a misfit of {after:0.000} against {before:0.000}";
        var number = store.Write(basin.Id, session =>
            new ParameterLog(session).Add(candidate with { Verdict = verdict }, adopt)
        );
        logger.Progress(basin.Id, $"parameter set {number} is {verdict}");
    }

    /// <summary>Holds out the last quarter of the record; null if no calibration is due or data are too few.</summary>
    private SplitSample? Prepare(Session session, Basin basin)
    {
        var log = new ParameterLog(session);
        if (log.Pinned || FlowProgress.Of(session) is not { } flow || !IsDue(session, log, basin))
        {
            return null;
        }
        var measured = basin
            .Settings.GaugesAndMeters.Select(gauge => session.Readings.Extent(gauge.Id))
            .Aggregate(default(HourRange), (hull, extent) => hull.Hull(extent))
            .Intersect(flow.History);
        if (measured.Length < MinRecordHours)
        {
            return null;
        }
        var start = Hour.Max(measured.Start, measured.End - MaxRecordHours);
        var heldOutStart = measured.End - Math.Min((measured.End - start) / 4, MaxHeldOutHours);
        var fitting = new BasinCalibration(session, basin, new HourRange(start, heldOutStart));
        var heldOut = new BasinCalibration(session, basin, new HourRange(heldOutStart, measured.End));
        var inUse = ParametersInUse.Of(session, basin).Set;
        return fitting.HasReadings && heldOut.HasReadings ? new SplitSample(fitting, heldOut, inUse) : null;
    }

    /// <summary>A calibration is due when the last one is old, or when an edit has put it out of date.</summary>
    private bool IsDue(Session session, ParameterLog log, Basin basin)
    {
        if (log.All() is not [.., var last])
        {
            return true;
        }
        if (clock.GetUtcNow() - last.Set.Created >= basin.Configuration.RecalibrateEvery)
        {
            return true;
        }
        return new CheckedSet(basin, last.Set).Change is not null && HasReadItsSources(session, basin);
    }

    /// <summary>Until a source has been pulled after an edit, the store holds what the old settings gave.</summary>
    private static bool HasReadItsSources(Session session, Basin basin)
    {
        var configuredAt = Health.Of(session, StageNames.Terrain).SucceededAt;
        return basin
            .Sources.Where(source => source.Settings is not WeatherSettings { IsForecast: true })
            .All(source => Health.Of(session, source.Part).SucceededAt >= configuredAt);
    }

    private sealed record SplitSample(BasinCalibration Fitting, BasinCalibration HeldOut, ParameterSet? InUse);
}
