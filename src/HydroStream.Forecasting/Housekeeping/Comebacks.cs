using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Says which forgotten data the configured files and providers will give again.</summary>
internal static class Comebacks
{
    private const int NamedFiles = 3;

    public static List<string> Describe(Session session, Settings settings, StoredItem item, HourRange? period) =>
        [
            .. settings
                .Basins.Where(basin => basin.Id == item.BasinId)
                .SelectMany(basin => ConfiguredSource.AllOf(basin, settings))
                .Where(source => item.Kind == ItemKind.Basin || source.Part == item.Part)
                .Select(source => Describe(session, source, period))
                .OfType<string>(),
        ];

    private static string? Describe(Session session, ConfiguredSource source, HourRange? period)
    {
        if (source.Settings is GaugeSettings { Provider: GaugeProvider.Push })
        {
            return null;
        }
        var readsFiles = source.Settings.Path is not null || source.Settings is WeatherSettings { Stations.Count: > 0 };
        if (period is not { } hours)
        {
            var origin = readsFiles ? "every file that is still on disk is read again" : "its provider is asked again";
            return $"{source.Part} is still configured, so {origin} at the next pull, and those data come back. "
                + "To prevent that, take it out of the configuration.";
        }
        if (!readsFiles)
        {
            return $"{source.Part} is still configured, so whatever its provider's next replies hold of this period "
                + "comes back. That is the recent past, and may be all of `history_days`.";
        }

        var files = session
            .Documents.ReadFolder<FileEntry>(StoreKeys.Files(source.Part))
            .Where(file => file.Value.AffectedHours.Overlaps(hours))
            .Select(file => file.Key)
            .ToList();
        if (files.Count == 0)
        {
            return null;
        }
        var more = files.Count > NamedFiles ? $" and {files.Count - NamedFiles} more files" : "";
        return $"{source.Part} last read this period from {string.Join(", ", files.Take(NamedFiles))}{more}. "
            + "It stays deleted until such a file, one that overlaps it, the source's settings or the terrain change. "
            + "Then the file is read again and its rows come back, so take them out of it too.";
    }
}
