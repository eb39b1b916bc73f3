using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline;

/// <summary>
/// Each process sees an edit at its own moment. The ingest role notes in the store which settings count, and a process
/// with others leaves the work alone, so that no forecast or alert goes back and forth between two configurations.
/// </summary>
internal static class SettingsInForce
{
    public static bool Are(Basin basin, Session session) => Noted(session) == basin.SettingsSignature;

    public static bool DifferFrom(Basin basin, Session session) =>
        Noted(session) is { } noted && noted != basin.SettingsSignature;

    public static void Note(Basin basin, Session session)
    {
        var health = Health.Of(session, StageNames.Terrain) with { SettingsSignature = basin.SettingsSignature };
        health.Save(session, StageNames.Terrain);
    }

    private static string? Noted(Session session) => Health.Of(session, StageNames.Terrain).SettingsSignature;
}
