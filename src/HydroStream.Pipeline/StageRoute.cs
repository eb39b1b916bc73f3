namespace HydroStream.Pipeline;

/// <summary>A stage's place in the pipeline. <see cref="PipelineMap"/> lists them all.</summary>
/// <param name="Stage">The stage's name.</param>
/// <param name="Role">The role of the processes that run it.</param>
internal sealed record StageRoute(string Stage, Role Role)
{
    /// <summary>The events that wake it. The sweep sends the first of them when it finds the stage behind.</summary>
    public required IReadOnlyList<Type> WokenBy { get; init; }

    /// <summary>The event that it publishes when it has done some work, if any.</summary>
    public Type? Publishes { get; init; }

    /// <summary>The stages whose backlog gains an entry in the transaction that stores its output.</summary>
    public IReadOnlyList<string> HandsOverTo { get; init; } = [];

    public string QueueName => $"hydrostream-{Stage}";

    public object CreateReminder(string basinId, long revision) => CreateEvent(WokenBy[0], basinId, revision);

    public object? CreateResultEvent(string basinId, long revision) =>
        Publishes is null ? null : CreateEvent(Publishes, basinId, revision);

    private static object CreateEvent(Type type, string basinId, long revision) =>
        Activator.CreateInstance(type, basinId, revision)
        ?? throw new InvalidOperationException($"{type.Name} is not an event.");
}
