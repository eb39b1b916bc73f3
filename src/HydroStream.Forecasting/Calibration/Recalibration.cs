using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting.Calibration;

/// <summary>
/// Fits a basin when enough new record has come, and adopts the result only if it is better on later data that it never
/// saw.
/// </summary>
internal sealed class Recalibration(Store store, [ForecastClock] TimeProvider clock, ILogger<Recalibration> logger)
{
    /// <summary>Any three months are at least this long, with a few days missing.</summary>
    private const int MinRecordHours = 84 * Hour.PerDay;

    private const int MaxRecordHours = 12 * Hour.PerYear;

    /// <summary>An attempt that gives no set is not repeated at every check, since it reads years of data.</summary>
    private static readonly TimeSpan RetryDelay = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<string, Attempt> _fruitlessByBasin = new();

    public void Run(Basin basin, CancellationToken cancellation)
    {
        var isWanted = basin.Configuration.AutoCalibrate && basin.Settings.GaugesAndMeters.Count > 0;
        if (!isWanted || store.Read(basin.Id, session => Prepare(session, basin)) is not { } split)
        {
            return;
        }
        logger.Progress(basin.Id, "calibrating on the new record; forecasts go on meanwhile");
        var candidate = split.Fitting.Fit(clock.GetUtcNow(), seed: 1, _ => { }, cancellation);
        var verdict = CalibrationVerdict.Of(
            split.Fitting.Review(candidate),
            split.HeldOut.Period,
            split.HeldOut.Cost(candidate),
            split.HeldOut.Cost(split.InUse)
        );
        var judged = candidate with { Verdict = verdict.Text, Record = split.Record };
        var description = store.Write(basin.Id, session =>
        {
            // The owner may have chosen another set during the search, and this one was not compared with that.
            var log = new ParameterLog(session);
            var number = log.Add(judged, adopt: verdict.Adopts && log.ActiveNumber == split.ActiveNumber);
            return CalibrationVerdict.Describe(new NumberedParameterSet(number, judged), log.ActiveNumber == number);
        });
        _fruitlessByBasin.TryRemove(basin.Id, out _);
        logger.Progress(basin.Id, description);
    }

    /// <summary>Holds out the last quarter of the record; null if no calibration is due or data are too few.</summary>
    private SplitSample? Prepare(Session session, Basin basin)
    {
        // Forecasts go first, and a history that is still being replayed would hide part of the record.
        var log = new ParameterLog(session);
        if (log.Pinned || !BasinFreshness.IsUpToDateWithInput(session) || FlowProgress.Of(session) is not { } flow)
        {
            return null;
        }
        var record = new MeasuredRecord(session, basin, flow.History);
        var extent = record.Extent;
        if (extent.Length < MinRecordHours || WasJustTried(basin, extent) || !IsDue(session, basin, record))
        {
            return null;
        }
        _fruitlessByBasin[basin.Id] = new Attempt(clock.GetUtcNow(), extent);

        var period = extent with { Start = Hour.Max(extent.Start, extent.End - MaxRecordHours) };
        var heldOutHours = record.LastQuarter(period);
        var fitting = new BasinCalibration(session, basin, period with { End = heldOutHours.Start }) { MaxThreads = 1 };
        var heldOut = new BasinCalibration(session, basin, heldOutHours);
        if (!fitting.HasReadings || !heldOut.HasReadings)
        {
            return null;
        }
        return new SplitSample(fitting, heldOut, extent, ParametersInUse.Of(session, basin).Set, log.ActiveNumber);
    }

    private bool WasJustTried(Basin basin, HourRange extent) =>
        _fruitlessByBasin.TryGetValue(basin.Id, out var last)
        && clock.GetUtcNow() - last.Time < RetryDelay
        && extent.Length - last.Record.Length < Hour.PerDay;

    /// <summary>A calibration is due when the record has grown, or when an edit has put the last out of date.</summary>
    private static bool IsDue(Session session, Basin basin, MeasuredRecord record)
    {
        bool HasGrownBeyond(HourRange known) =>
            record.HoursOutside(known) >= Math.Max(basin.Configuration.RecalibrateEvery.TotalHours, 1);

        if (new ParameterLog(session).All() is not [.., var last])
        {
            return HasGrownBeyond(HourRange.From(record.Extent.Start, hours: 0));
        }
        if (new CheckedSet(basin, last.Set).Change is not null)
        {
            return HasReadItsSources(session, basin);
        }
        return HasGrownBeyond(last.Set.Record ?? new HourRange(Hour.Earliest, Hour.Containing(last.Set.Created)));
    }

    /// <summary>Until a source has been pulled after an edit, the store holds what the old settings gave.</summary>
    private static bool HasReadItsSources(Session session, Basin basin)
    {
        var configuredAt = Health.Of(session, StageNames.Terrain).SucceededAt;
        return basin
            .Sources.Where(source => source.Settings is not WeatherSettings { IsForecast: true })
            .All(source => Health.Of(session, source.Part).SucceededAt >= configuredAt);
    }

    private sealed record Attempt(DateTimeOffset Time, HourRange Record);

    private sealed record SplitSample(
        BasinCalibration Fitting,
        BasinCalibration HeldOut,
        HourRange Record,
        ParameterSet? InUse,
        int ActiveNumber
    );
}
