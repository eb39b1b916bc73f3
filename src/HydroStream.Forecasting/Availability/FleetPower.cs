using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>The total power of the built plants in one hour. An hour that is over has no spread.</summary>
internal readonly record struct FleetHour(Hour Time, Band PowerKw, bool IsForecast, int Plants);

/// <summary>
/// Sums the built plants' power trace by trace, since the sum of their medians is not the median of their sum.
/// The plants of one basin share each trace's weather. Those of different basins are paired by a trace's number.
/// </summary>
internal sealed class FleetPower(Store store, BasinCatalog basins)
{
    private const int PastHours = Hour.PerWeek;

    /// <summary>A sum reads every plant's traces, so it is kept until its basin has new results.</summary>
    private readonly ConcurrentDictionary<string, BasinSum> _sumByBasin = new();

    /// <summary>The last week and the forecast, in the hours that every basin with a forecast has.</summary>
    public List<FleetHour> Hours()
    {
        var all = basins.All.Select(SumOf).Where(sum => sum.Plants > 0).ToList();
        var sums = all.Exists(sum => sum.TracesKw is not null) ? all.FindAll(sum => sum.TracesKw is not null) : all;
        if (sums.Count == 0)
        {
            return [];
        }

        var plants = sums.Sum(sum => sum.Plants);
        var traceCount = sums.Max(sum => sum.TracesKw?.Columns ?? 1);
        var firstForecast = sums.Min(sum => sum.PastKw.Range.End);
        var shared = sums.Select(sum => sum.Hours).Aggregate((one, other) => one.Intersect(other));

        FleetHour Total(Hour hour)
        {
            float[] tracesKw =
            [
                .. Enumerable.Range(0, traceCount).Select(trace => sums.Sum(sum => sum.At(hour, trace))),
            ];
            return new FleetHour(hour, Band.Of(tracesKw), hour >= firstForecast, plants);
        }

        return [.. shared.EachHour().Select(Total)];
    }

    private BasinSum SumOf(Basin basin) => store.Read(basin.Id, session =>
        {
            var revision = session.Work.HandledRevision(StageNames.Availability);
            if (
                _sumByBasin.GetValueOrDefault(basin.Id) is { } known
                && known.Revision == revision
                && known.Basin == basin
            )
            {
                return known;
            }

            return _sumByBasin[basin.Id] = Sum(session, basin, revision);
        });

    private BasinSum Sum(Session session, Basin basin, long revision)
    {
        var plants = StationView
            .AllOf(store, basin, session)
            .FindAll(view => view.Point is SiteSettings { IsBuilt: true });
        var history = plants.Count > 0 ? plants[0].State.History : default;
        var past = history with { Start = Hour.Max(history.Start, history.End - PastHours) };
        HourlySeries? pastKw = null;
        HourlySeries? tracesKw = null;
        foreach (var plant in plants)
        {
            pastKw = Add(pastKw, plant.Curve?.ToPowerSeries(session.Series.Read(StoreKeys.Flow(plant.Point.Id), past)));
            if (plant.State.ForecastNumber is not null && FlowEnsemble.Of(session, plant.Point.Id) is { } ensemble)
            {
                tracesKw = Add(tracesKw, plant.Curve?.ToPowerSeries(ensemble.FlowM3s));
            }
        }

        return new BasinSum(basin, revision, plants.Count, pastKw ?? new HourlySeries(past), tracesKw);
    }

    private static HourlySeries? Add(HourlySeries? sum, HourlySeries? part)
    {
        if (sum is null || part is null)
        {
            return sum ?? part;
        }

        foreach (var hour in sum.Range.Intersect(part.Range).EachHour())
        {
            var sums = sum.Row(hour);
            var parts = part.Row(hour);
            for (var trace = 0; trace < sums.Length; trace++)
            {
                sums[trace] += parts[trace % parts.Length];
            }
        }

        return sum;
    }

    private sealed record BasinSum(Basin Basin, long Revision, int Plants, HourlySeries PastKw, HourlySeries? TracesKw)
    {
        public HourRange Hours => PastKw.Range.Hull(TracesKw?.Range ?? default);

        public float At(Hour hour, int trace) =>
            TracesKw?.Range.Contains(hour) == true ? TracesKw.Row(hour)[trace % TracesKw.Columns] : PastKw[hour];
    }
}
