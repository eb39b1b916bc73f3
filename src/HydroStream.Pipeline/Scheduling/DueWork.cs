using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>
/// Finds the work that a basin's stages have to do although no input has changed, as when the hour has.
/// </summary>
internal sealed class DueWork(Store store, IEnumerable<Stage> stages)
{
    public void Request(Basin basin)
    {
        if (!store.Read(basin.Id, session => SettingsInForce.Are(basin, session)))
        {
            store.Write(basin.Id, session => SettingsInForce.Note(basin, session));
        }

        // Each stage hands work to the next, so it is enough to request work from the first that is due.
        var dueStage = store.Read(basin.Id, session => FirstDueStage(basin, session));
        if (dueStage is not null)
        {
            store.Write(basin.Id, session => session.Work.Request(dueStage.Name, Hour.Latest));
        }
    }

    public List<StageState> StatesOf(Basin basin) =>
        store.Read(basin.Id, session => StageState.ReadAll(session, StagesOf(basin)));

    private IEnumerable<Stage> StagesOf(Basin basin) => stages.Where(stage => stage.IsEnabledFor(basin));

    private Stage? FirstDueStage(Basin basin, Session session) =>
        StagesOf(basin)
            .FirstOrDefault(stage => session.Work.Pending(stage.Name) is null && IsDue(stage, basin, session));

    /// <summary>
    /// A stage whose check throws counts as due, so that the failure is recorded against that stage and the sweep goes
    /// on to other basins.
    /// </summary>
    private static bool IsDue(Stage stage, Basin basin, Session session)
    {
        try
        {
            return HasResultOfOtherSettings(stage, basin, session) || stage.IsDue(basin, session);
        }
        catch (Exception error) when (!Store.IsTransient(error))
        {
            return true;
        }
    }

    /// <summary>Work that is under way will reach the stage anyway, and it must not run on old flows first.</summary>
    private static bool HasResultOfOtherSettings(Stage stage, Basin basin, Session session)
    {
        var health = Health.Of(session, stage.Name);
        return health.SucceededAt is not null
            && health.SettingsSignature != stage.SettingsSignature(basin)
            && BasinFreshness.IsUpToDateWithInput(session);
    }
}
