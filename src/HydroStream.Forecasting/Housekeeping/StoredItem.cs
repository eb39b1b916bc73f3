using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>The kinds of thing that have data under an id.</summary>
internal enum ItemKind
{
    Basin,
    Site,
    Gauge,

    /// <summary>A site's power readings, without the rest of the site.</summary>
    Meter,
    Weather,
}

/// <summary>A basin, or something in one, that has data under its id.</summary>
internal sealed record StoredItem(ItemKind Kind, string BasinId, string Id)
{
    public bool IsStation => Kind is ItemKind.Site or ItemKind.Gauge;

    /// <summary>What goes before its id to tell it from things of other kinds, as in the status.</summary>
    public string Prefix =>
        Kind switch
        {
            ItemKind.Basin => "basin/",
            ItemKind.Site => "site/",
            ItemKind.Weather => "weather/",
            _ => "gauge/",
        };

    public string QualifiedId => Prefix + Id;

    public string KindName => Kind == ItemKind.Weather ? "weather source" : Kind.ToKebabCase();

    /// <summary>The name of its source in the status. A site's source is its meter.</summary>
    public string Part => Kind == ItemKind.Weather ? StoreKeys.WeatherPart(Id) : StoreKeys.GaugePart(Id);

    public static StoredItem OfBasin(string id) => new(ItemKind.Basin, id, id);

    /// <summary>Everything that a configuration has.</summary>
    public static IEnumerable<StoredItem> AllIn(Settings settings) =>
        settings.Basins.SelectMany(basin => AllIn(settings, basin));

    public bool IsIn(Settings settings) => AllIn(settings).Contains(this);

    public override string ToString() => Kind == ItemKind.Basin ? $"basin {Id}" : $"{KindName} {Id} of basin {BasinId}";

    private static IEnumerable<StoredItem> AllIn(Settings settings, BasinSettings basin)
    {
        StoredItem Item(ItemKind kind, string id) => new(kind, basin.Id, id);
        return
        [
            OfBasin(basin.Id),
            .. basin.Sites.Select(site => Item(ItemKind.Site, site.Id)),
            .. basin.Sites.Where(site => site.Meter is not null).Select(site => Item(ItemKind.Meter, site.Id)),
            .. basin.Gauges.Concat(SideSources.Of(settings, basin)).Select(gauge => Item(ItemKind.Gauge, gauge.Id)),
            .. basin.Sources.Select(source => Item(ItemKind.Weather, basin.SourceId(source))),
        ];
    }
}
