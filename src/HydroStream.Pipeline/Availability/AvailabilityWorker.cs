using HydroStream.Hydrology.Power;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Availability;

/// <summary>Flow in; duration curves, the plant's size and an issued power forecast out.</summary>
internal sealed class AvailabilityWorker(
    Store store,
    BasinCatalog basins,
    Clock clock,
    ILogger<AvailabilityWorker> logger
) : Stage(store, basins, clock, logger)
{
    public const string StageName = "availability";

    public override string Name => StageName;

    public override object Wake(string basinId, long revision) => new FlowUpdated(basinId, revision);

    protected override Action<Session> Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var history = FlowProgress.Of(snapshot)?.History ?? default;
        var window = history with
        {
            Start = Hour.Max(history.Start, history.End - basin.Service.DurationWindowDays * 24),
        };
        var states = snapshot.Documents.In<StationState>(Names.Sites);
        var lastDay = history.Intersect(HourRange.From(history.End - 25, 25));
        var updates = basin
            .Settings.Points.AsParallel()
            .AsOrdered()
            .Select(point =>
            {
                var before =
                    states.GetValueOrDefault(point.Id) is { } known && known.Calendar == basin.Calendar.Zone.Id
                        ? known
                        : null;
                var curves = new DurationCurves(snapshot, point.Id, afresh: before is null)
                {
                    StandIn = DurationCurves.RegionalFor(basin.Station(point.Id), history),
                };
                curves.Update(basin, before, history, window, backlog.From);
                var (recentM3s, rolling) = (snapshot.Series.Read(Names.Flow(point.Id), lastDay), curves.Rolling);
                var plant = point is SiteSettings site ? PlantOf(basin, site, curves) : null;
                var state = new StationState(
                    basin.Calendar.Zone.Id,
                    history,
                    window,
                    plant,
                    recentM3s.Values[^1],
                    rolling.ExceedancePct(recentM3s.Values[^1]),
                    null
                );
                var power = plant is null ? null : new PowerCurve(plant, basin.Calendar.MonthOf);
                var forecast = Outlook.Of(snapshot, point.Id) is { } outlook
                    ? Forecast.Issue(outlook, power, basin.Calendar, recentM3s)
                    : null;
                return (
                    point.Id,
                    Curves: curves,
                    State: state with
                    {
                        Glance = Glance.Of(state, power, forecast, rolling),
                    },
                    Forecast: forecast
                );
            })
            .ToList();

        return session =>
        {
            foreach (var (id, curves, state, forecast) in updates)
            {
                curves.Save(session);
                session.Documents.Put(Names.Site(id), state with { Forecast = forecast?.Save(session, id) });
            }
            session.Work.Request(Alerts.Alerter.StageName, Hour.Latest);
            Projection.Projector.Notify(session, basin, backlog.From);
            // A site that comes back after a time away must not resume from curves that missed changes.
            foreach (var id in states.Keys.Except(updates.Select(update => update.Id)))
            {
                session.Documents.Delete(Names.Site(id));
            }
        };
    }

    private static Plant PlantOf(Basin basin, SiteSettings site, DurationCurves curves) =>
        site.ToPlant(basin.Calendar.Zone) switch
        {
            { Turbines.Count: 0 } candidate => candidate.SizedFor(
                curves.WholeRecordAt(site.DesignExceedancePct),
                site.Turbines is [var chosen] ? chosen.Type : null
            ),
            var plant => plant,
        };
}
