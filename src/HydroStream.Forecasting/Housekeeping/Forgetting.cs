using HydroStream.Configuration;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Lists what is stored of one id, in a period or in all, and deletes it.</summary>
internal sealed class Forgetting(Session session, Settings settings, StoredItem item, HourRange? period)
{
    private HourRange Hours => period ?? HourRange.All;

    private List<StoredItem> Items =>
        item.Kind == ItemKind.Basin
            ? BasinContents.Of(session, settings).FindAll(part => part.Kind != ItemKind.Meter)
            : [item];

    /// <summary>A line for each kind of data that would go.</summary>
    public List<string> Describe() => Losses().ConvertAll(loss => loss.Description);

    /// <returns>A line for each kind of data that went.</returns>
    public List<string> Apply()
    {
        var losses = Losses();
        if (losses.Count == 0)
        {
            return [];
        }
        losses.ForEach(loss => loss.Delete());

        // With no weather left the stages cannot replace their results, which would otherwise stay on show.
        var remaining = BasinContents.Of(session, settings);
        if (!remaining.Exists(part => part.Kind == ItemKind.Weather))
        {
            remaining.FindAll(part => part.IsStation).ForEach(station => Results.Delete(session, station.Id));
            session.Documents.Delete(StoreKeys.FlowProgress);
        }
        Results.Redo(session);
        return losses.ConvertAll(loss => loss.Description);
    }

    private List<Loss> Losses()
    {
        var losses = Items.SelectMany(LossesOf).OfType<Loss>().ToList();
        if (period is not null)
        {
            return losses;
        }
        if (item.Kind == ItemKind.Basin)
        {
            var setCount = new ParameterLog(session).All().Count;
            losses.Add(new Loss($"{setCount} parameter sets, and all results", DeleteRestOfBasin));
        }
        else
        {
            losses.Add(new Loss($"{item.QualifiedId}: its results and its status", DeleteRestOfItem));
        }
        return losses;
    }

    private IEnumerable<Loss?> LossesOf(StoredItem part)
    {
        if (part.Kind == ItemKind.Weather)
        {
            var rainGaugeNames = BasinContents.RainGaugeNames(session, part.Id);
            foreach (var name in BasinContents.WeatherNames(session.SeriesRows, part.Id).Concat(rainGaugeNames))
            {
                yield return Weather(name);
            }
            yield return Runs(part);
        }
        else
        {
            yield return Readings(part);
        }

        // A period of a source is forgotten because its values are wrong. What was issued and told then still was.
        if (period is not null && item.Kind is not (ItemKind.Site or ItemKind.Basin))
        {
            yield break;
        }
        yield return Alerts(part, new SubjectAlerts(session, part.Part, isAboutSource: true));
        if (part.IsStation)
        {
            yield return Forecasts(part);
            yield return Alerts(part, new SubjectAlerts(session, part.Id, isAboutSource: false));
        }
    }

    private Loss? Weather(string name)
    {
        var times = new List<Hour>();
        foreach (var piece in SeriesChunks.SplitByChunk(session.Series.Extent(name).Intersect(Hours)))
        {
            var series = session.Series.Read(name, piece);
            times.AddRange(piece.EachHour().Where(series.Has));
        }
        return LossOf(name, "hours", times, () =>
        {
            Clear(name);
            Clear(StoreKeys.Origins(name));
        });
    }

    private Loss? Runs(StoredItem source)
    {
        var names = BasinContents.WeatherNames(session.RunRows, source.Id);
        List<Hour> starts = [.. names.SelectMany(name => session.Runs.Starts(name, Hours)).Distinct().Order()];
        return LossOf(source.Part, "forecast runs", starts, () =>
        {
            // A run reaches beyond the period in which it was issued, and those hours go with it.
            var archive = new WeatherArchive(session, source.Id);
            foreach (var variable in WeatherField.Variables)
            {
                archive.DeleteRuns(variable, starts.ToHashSet(), mendFrom: Hours.End);
            }
            names.ForEach(name => session.RunRows.Delete(name, Hours.Start.Index, Hours.End.Index));
        });
    }

    private Loss? Readings(StoredItem gauge)
    {
        var times = session.Readings.Read(gauge.Id, Hours).ConvertAll(reading => Hour.Containing(reading.Start));
        return LossOf(gauge.Part, "readings", times, () =>
        {
            var hours = new HourRange(times[0], times[^1] + 1);
            session.Readings.Overlay(gauge.Id, hours, [], stored => hours.Contains(Hour.Containing(stored.Start)));
            Clear(StoreKeys.Origins(gauge.Part));
        });
    }

    private Loss? Forecasts(StoredItem station)
    {
        var first = IssuedForecast.NumberOf(Hours.Start);
        var end = IssuedForecast.NumberOf(Hours.End);
        var times = session.Forecasts.Numbers(station.Id, first, end).ConvertAll(IssuedForecast.HourOf);
        return LossOf(station.QualifiedId, "issued forecasts", times, () =>
        {
            session.Forecasts.Delete(station.Id, first, end);
            if (
                StationState.Of(session, station.Id) is { } state
                && state.ForecastNumber >= first
                && state.ForecastNumber < end
            )
            {
                session.Documents.Put(StoreKeys.Site(station.Id), state with { ForecastNumber = null });
            }
        });
    }

    /// <summary>An open alert is not yet history, so it goes only when all does.</summary>
    private Loss? Alerts(StoredItem part, SubjectAlerts subject)
    {
        var alerts = subject.Alerts.FindAll(alert =>
            period is null || (!alert.IsOpen && Hours.Contains(alert.Notices[0].Time))
        );
        var times = alerts.ConvertAll(alert => alert.Notices[0].Time);
        return LossOf(part.QualifiedId, "alerts with their messages", times, () =>
        {
            subject.Delete(alerts);
            if (period is null)
            {
                subject.TakeTrackers(settings);
            }
        });
    }

    private static Loss? LossOf(string owner, string what, List<Hour> times, Action delete) =>
        times.Count == 0
            ? null
            : new Loss($"{owner}: {times.Count} {what}, from {times[0]} to {times[^1] + 1}", delete);

    private void Clear(string seriesName) => session.Series.Transform(seriesName, chunk =>
        {
            if (chunk.Range.Overlaps(Hours))
            {
                chunk.Rows(chunk.Range.Intersect(Hours)).Fill(float.NaN);
            }
            return chunk;
        });

    private void DeleteRestOfItem()
    {
        SourceRecords.Delete(session, item.Part);
        if (item.IsStation)
        {
            session.Forecasts.Delete(item.Id);
            Results.Delete(session, item.Id);
        }
    }

    /// <summary>A configured basin keeps its terrain, which a running service needs to go on.</summary>
    private void DeleteRestOfBasin()
    {
        var kept = item.IsIn(settings) ? StoreKeys.Terrain : [];
        var terrain = kept.Select(name => new NamedBlob(name, session.DocumentRows.Get(name) ?? [])).ToList();
        foreach (var table in session.Tables)
        {
            table.Names().ForEach(name => table.Delete(name));
        }
        foreach (var document in terrain.Where(document => document.Body.Length > 0))
        {
            session.DocumentRows.Put(document.Name, number: 0, document.Body);
        }
    }

    private sealed record Loss(string Description, Action Delete);
}
