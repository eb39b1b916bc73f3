using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Configuration;

/// <summary>What weather sources and gauges have in common.</summary>
internal abstract record SourceSettings : ReadOptions, IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("A file, or a pattern with * and ** for several.")]
    public FilePath? Path { get; init; }

    [Description("How often to look for new data. Default: 1min for files, and a provider's own rhythm.")]
    public TimeSpan? Every { get; init; }

    [Description(
        "How old its newest data may be before the source counts as stale. Default: by provider; 2d for files."
    )]
    public TimeSpan? StaleAfter { get; init; }

    [Description("A mirror or stand-in for the provider.")]
    public Uri? BaseUrl { get; init; }

    [Description("For open-meteo, usgs and nve. Keep it in the environment, as ${NAME}.")]
    public string? ApiKey { get; init; }

    [Description("The longest wait for a provider's reply or its next bytes. Default: 20s.")]
    public TimeSpan? Timeout { get; init; }

    [
        Description("How far back a provider is read at first. Default: 7305 for open-meteo, 365 for gauges."),
        Range(1, 60_000)
    ]
    public int? HistoryDays { get; init; }

    public HttpFetcher CreateHttpFetcher(string? keyHeader = null) =>
        new(Timeout ?? HttpFetcher.DefaultTimeout, ApiKey, keyHeader);

    /// <summary>A signature that changes when the same files would be read differently.</summary>
    public virtual string ReadSignature() =>
        SettingsSignature.Of(
            Path,
            Interval,
            Stamp,
            Timezone?.Id,
            Unit,
            Scale,
            Columns,
            DateOrder,
            Decimal,
            Repeats,
            WaterYear,
            Sheet,
            Station,
            TimeFromName,
            Accumulation,
            FloatFactor
        );

    protected void ValidateReadOptions(IReadOnlyList<Quantity> quantities)
    {
        foreach (var unit in Unit)
        {
            if (!Units.Suits(quantities, unit))
            {
                throw Location.Error($"'{unit}' is not a unit here. Use {Units.Examples(quantities[0])}.", "unit");
            }
        }
        string[] knownColumns =
        [
            "time",
            .. this is WeatherSettings ? RunColumns.Keys : [],
            .. quantities.Select(Units.ColumnName),
            .. quantities.Select(Units.DisplayName),
        ];
        if (Columns.Keys.Except(knownColumns).FirstOrDefault() is { } key)
        {
            var nearest = Spelling.Nearest(key, knownColumns);
            throw Location.Error(
                $"`columns` goes from our name to the file's, and '{key}' is not ours. Did you mean `{nearest}`?",
                "columns"
            );
        }
        if (ApiKey is not null && (ApiKey.Length == 0 || !AccessSettings.IsVisibleAscii(ApiKey)))
        {
            throw Location.Error("`api_key` is empty, or holds spaces or other stray characters.", "api_key");
        }
        if (Scale is <= 0)
        {
            throw Location.Error("`scale` must be above 0.", "scale");
        }
    }
}
