namespace HydroStream.Storage.Documents;

/// <summary>How far InfluxDB reflects a basin.</summary>
/// <param name="TargetSignature">
/// A signature of the server and of the series; when it changes, all is compared and written again.
/// </param>
/// <param name="PlantsSignature">A signature of what past power and days depend on.</param>
/// <param name="HealthSignature">A signature of the health that was sent.</param>
/// <param name="Hours">The hours that may have points.</param>
/// <param name="Backfill">The hours that are yet to be backfilled.</param>
internal sealed record ProjectionState(
    string TargetSignature,
    string PlantsSignature,
    string HealthSignature,
    HourRange Hours,
    HourRange Backfill
)
{
    public static ProjectionState? Of(Session session) => session.Documents.Get<ProjectionState>(StoreKeys.Projection);
}
