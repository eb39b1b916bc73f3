using HydroStream.Forecasting;
using HydroStream.Forecasting.Alerting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Alerts;

/// <summary>The stage that turns forecasts and the sources' status into alerts.</summary>
internal sealed class Alerter(
    Store store,
    BasinCatalog basins,
    LiveSettings liveSettings,
    BasinFreshness freshness,
    RunMode mode,
    [ForecastClock] TimeProvider clock,
    ILogger<Alerter> logger
) : Stage(store, basins, clock, logger)
{
    public override string Name => StageNames.Alerts;

    public override bool IsDue(Basin basin, Session session)
    {
        var signature = AlertReview.Signature(
            liveSettings.Current,
            freshness.SourcesOf(basin, session),
            Clock.GetUtcNow()
        );
        return AlertTrackers.Of(session).Signature != signature;
    }

    protected override StageResult Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var sources = freshness.SourcesOf(basin, snapshot);
        if (WhatIf.Is(snapshot, basin, mode, Clock.CurrentHour()))
        {
            // Under its clock a source may look stale that is not, so the review is only marked as done.
            var signature = AlertReview.Signature(liveSettings.Current, sources, Clock.GetUtcNow());
            var unchanged = AlertTrackers.Of(snapshot) with { Signature = signature };
            return new StageResult(session => session.Documents.Put(StoreKeys.AlertTrackers, unchanged));
        }
        var review = new AlertReview(snapshot, basin, liveSettings.Current, sources, Clock.GetUtcNow())
        {
            StaleReason = freshness.WhyStale(basin, snapshot),
        };

        // An alert changes no hour of history.
        return new StageResult(review.Save) { ChangedFrom = review.HasNews ? Hour.Latest : null };
    }
}
