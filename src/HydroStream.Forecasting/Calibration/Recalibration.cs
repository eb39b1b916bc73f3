using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting.Calibration;

/// <summary>Fits each basin again from time to time, and adopts the result only if it is better on later data that it never saw.</summary>
internal sealed class Recalibration(Store store, [ForecastClock] TimeProvider clock, ILogger<Recalibration> logger)
{
    private const int LeastHours = 120 * 24,
        MostHours = 12 * 8766,
        MostHeldOutHours = 8766;

    /// <summary>A change of parameters rewrites history, so it must be worth something.</summary>
    private const double LeastGain = 0.005;

    public void Run(Basin basin, CancellationToken cancellation)
    {
        if (store.Read(basin.Id, session => Prepare(session, basin)) is not var (fitting, heldOut, current))
        {
            return;
        }
        var candidate = fitting.Fit(clock.GetUtcNow(), seed: 1, _ => { }, cancellation);
        var (before, after) = (heldOut.Cost(current), heldOut.Cost(candidate));
        var adopt = after < before - LeastGain;
        var verdict =
            $"{(adopt ? "better" : "not better")} on later data: a misfit of {after:0.000} against {before:0.000}";
        var number = store.Write(basin.Id, session =>
            new ParameterLog(session).Add(candidate with { Verdict = verdict }, adopt)
        );
        logger.Progress(basin.Id, $"parameter set {number} is {verdict}");
    }

    private (BasinCalibration Fitting, BasinCalibration HeldOut, ParameterSet? Current)? Prepare(
        Session session,
        Basin basin
    )
    {
        var log = new ParameterLog(session);
        if (
            log.Pinned
            || FlowProgress.Of(session) is not { } flow
            || (log.All() is [.., var last] && clock.GetUtcNow() - last.Set.Created < basin.Service.RecalibrateEvery)
        )
        {
            return null;
        }
        var measured = basin
            .Settings.Measured.Select(gauge => session.Readings.Extent(gauge.Id))
            .Aggregate(default(HourRange), (a, b) => a.Hull(b))
            .Intersect(flow.History);
        var start = Hour.Max(measured.Start, measured.End - MostHours);
        var split = measured.End - Math.Min((measured.End - start) / 4, MostHeldOutHours);
        if (measured.Length < LeastHours)
        {
            return null;
        }
        var (fitting, heldOut) = (
            new BasinCalibration(session, basin, new(start, split)),
            new BasinCalibration(session, basin, new(split, measured.End))
        );
        return fitting.HasReadings && heldOut.HasReadings ? (fitting, heldOut, log.InUse) : null;
    }
}
