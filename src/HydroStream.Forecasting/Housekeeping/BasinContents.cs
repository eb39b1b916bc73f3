using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Tells from the names of a basin's rows which sites, gauges and weather sources have data in it.</summary>
internal static class BasinContents
{
    public static List<StoredItem> Of(Session session, Settings settings)
    {
        var seriesNames = session.SeriesRows.Names();
        var weatherIds = seriesNames.Concat(session.RunRows.Names()).Select(WeatherSourceOf).OfType<string>();
        List<StoredItem> items =
        [
            .. weatherIds.Distinct().Select(id => new StoredItem(ItemKind.Weather, session.Basin, id)),
        ];

        var flowPrefix = StoreKeys.Flow("");
        var idsWithFlow = seriesNames
            .Where(name => name.StartsWith(flowPrefix, StringComparison.Ordinal))
            .Select(name => name[flowPrefix.Length..]);
        var idsWithReadings = session.ReadingRows.Names().ToHashSet();
        var configuredKinds = StoredItem
            .AllIn(settings)
            .Where(item => item.IsStation && item.BasinId == session.Basin)
            .ToDictionary(item => item.Id, item => item.Kind);
        foreach (var id in idsWithFlow.Union(session.Forecasts.Names()).Union(idsWithReadings))
        {
            var hasReadings = idsWithReadings.Contains(id);
            if (!configuredKinds.TryGetValue(id, out var kind))
            {
                kind = RecordedKind(session, id) ?? (hasReadings ? ItemKind.Gauge : ItemKind.Site);
            }
            items.Add(new StoredItem(kind, session.Basin, id));
            if (kind == ItemKind.Site && hasReadings)
            {
                items.Add(new StoredItem(ItemKind.Meter, session.Basin, id));
            }
        }
        return items;
    }

    /// <summary>Whether a station was a site or a gauge; null if none of its stored results tells.</summary>
    public static ItemKind? RecordedKind(Session session, string id)
    {
        if (StationState.Of(session, id) is { } state)
        {
            return state.Plant is null ? ItemKind.Gauge : ItemKind.Site;
        }
        if (session.Forecasts.Newest(id) is { } number && IssuedForecast.Load(session, id, number) is { } forecast)
        {
            return forecast.Summary.Days.Count == 0 ? ItemKind.Gauge : ItemKind.Site;
        }
        return null;
    }

    /// <summary>The names under which a table of series or runs holds one source's weather.</summary>
    public static List<string> WeatherNames(BlobTable table, string sourceId) =>
        table.Names().FindAll(name => WeatherSourceOf(name) == sourceId);

    /// <summary>The names of the series that a source's rain gauges have reported; none for other sources.</summary>
    public static List<string> RainGaugeNames(Session session, string sourceId) =>
        session
            .SeriesRows.Names()
            .FindAll(name => name.StartsWith($"{StoreKeys.RainGauges(sourceId)}/", StringComparison.Ordinal));

    /// <summary>Reads weather/ID/VARIABLE and weather/ID/VARIABLE/MEMBER. The id may itself hold slashes.</summary>
    private static string? WeatherSourceOf(string name)
    {
        if (!name.StartsWith(StoreKeys.WeatherPart(""), StringComparison.Ordinal))
        {
            return null;
        }
        var segments = name.Split('/');
        var endsWithMember = int.TryParse(segments[^1], out _);
        return string.Join('/', endsWithMember ? segments[1..^2] : segments[1..^1]);
    }
}
