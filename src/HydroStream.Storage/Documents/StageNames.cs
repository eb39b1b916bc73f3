namespace HydroStream.Storage.Documents;

/// <summary>
/// The names under which stages keep their backlog and their health. They are part of the store's format.
/// </summary>
internal static class StageNames
{
    /// <summary>Terrain is processed at the start and has no backlog, but its health is shown like a stage's.</summary>
    public const string Terrain = "terrain";

    public const string Flow = "flow";
    public const string Availability = "availability";
    public const string Alerts = "alerts";
    public const string Projector = "projector";
}
