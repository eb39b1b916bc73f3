using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>How one stage stands in one basin. Its backlog is null if it is up to date.</summary>
internal sealed record StageState(Stage Stage, Backlog? Backlog, Health Health)
{
    /// <summary>Whether the stage has already tried its present backlog, and failed.</summary>
    public bool HasFailed => Health.Problem is not null && Health.FailedRevision >= Backlog?.Revision;

    public Exception Failure =>
        Health.IsBadInput ? new InputException(Health.Problem ?? "") : new IOException(Health.Problem);

    public static List<StageState> ReadAll(Session session, IEnumerable<Stage> stages) =>
        [
            .. stages.Select(stage => new StageState(
                stage,
                session.Work.Pending(stage.Name),
                Health.Of(session, stage.Name)
            )),
        ];
}
