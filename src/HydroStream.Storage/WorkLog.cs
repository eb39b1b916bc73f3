namespace HydroStream.Storage;

/// <summary>What a stage has yet to handle in one basin.</summary>
/// <param name="Handled">The input revision that the stage's stored output reflects.</param>
/// <param name="Revision">The newest input revision.</param>
/// <param name="From">The earliest hour that changed between the two.</param>
internal sealed record Backlog(long Handled, long Revision, Hour From);

/// <summary>Another worker finished this work first; whatever was computed from the older state is dropped.</summary>
internal sealed class SupersededException() : Exception("Another worker has handled this revision.");

/// <summary>
/// Records the work that each stage has yet to do. It is committed with the data, so a lost or repeated message does no
/// harm.
/// </summary>
internal readonly struct WorkLog(Session session)
{
    /// <summary>Notes that a stage's input changed from an hour on.</summary>
    public void Request(string stage, Hour from) =>
        session.Execute(
            """
            INSERT INTO backlog VALUES (@Basin, @stage, @Revision, @Index)
            ON CONFLICT (basin, stage, revision) DO UPDATE SET from_hour = excluded.from_hour
            WHERE excluded.from_hour < backlog.from_hour
            """,
            new
            {
                session.Basin,
                stage,
                session.Revision,
                from.Index,
            }
        );

    /// <summary>Null when the stage is up to date.</summary>
    public Backlog? Pending(string stage)
    {
        var row = session.Query<(long? Revision, int? FromHour)>(
            "SELECT max(revision), min(from_hour) FROM backlog WHERE basin = @Basin AND stage = @stage",
            new { session.Basin, stage }
        )[0];
        if (row.Revision is not { } revision || row.FromHour is not { } fromHour)
        {
            return null;
        }
        return new Backlog(HandledRevision(stage), revision, new Hour(fromHour));
    }

    /// <summary>Marks a backlog as handled, in the transaction that stores the output.</summary>
    /// <exception cref="SupersededException">The stage has moved on since the backlog was read.</exception>
    public void Complete(string stage, Backlog backlog)
    {
        if (HandledRevision(stage) != backlog.Handled)
        {
            throw new SupersededException();
        }
        var parameters = new
        {
            session.Basin,
            stage,
            backlog.Revision,
        };
        session.Execute(
            "DELETE FROM backlog WHERE basin = @Basin AND stage = @stage AND revision <= @Revision",
            parameters
        );
        session.Execute(
            "INSERT INTO stages VALUES (@Basin, @stage, @Revision) "
                + "ON CONFLICT (basin, stage) DO UPDATE SET handled_revision = @Revision",
            parameters
        );
    }

    /// <summary>Drops a stage's earlier backlog, and makes any work that is under way fail at its commit.</summary>
    public void Supersede(string stage) =>
        Complete(stage, new Backlog(HandledRevision(stage), session.Revision - 1, Hour.Earliest));

    public long HandledRevision(string stage) =>
        session
            .Query<long>(
                "SELECT handled_revision FROM stages WHERE basin = @Basin AND stage = @stage",
                new { session.Basin, stage }
            )
            .FirstOrDefault();
}
