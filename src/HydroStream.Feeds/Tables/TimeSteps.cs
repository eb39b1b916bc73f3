namespace HydroStream.Feeds.Tables;

/// <summary>An interval and the rows that give values for it, of which there is usually one.</summary>
internal readonly record struct TimeStep(TimeInterval Interval, ArraySegment<Row> Rows);

/// <summary>The times of one series, in order.</summary>
/// <param name="Steps">The interval that each time stands for, if its value is a mean or an amount.</param>
/// <param name="Instants">The moment of each, if its value was read off an instrument.</param>
internal sealed record TimeSteps(TimeStep[] Steps, IReadOnlyList<DateTimeOffset> Instants)
{
    /// <summary>Whether the file or the user has said which interval each row covers.</summary>
    public bool HasStatedIntervals { get; init; }

    /// <summary>The intervals in words, with the reason for them.</summary>
    public string Account { get; init; } = "";

    /// <summary>Whether they are the steps of a forecast run, which widen by design.</summary>
    public bool AreOfRun { get; init; }
}
