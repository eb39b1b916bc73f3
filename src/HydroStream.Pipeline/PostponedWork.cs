namespace HydroStream.Pipeline;

/// <summary>Work that the store refused, and when to try it again.</summary>
/// <param name="run">Does the work from its start.</param>
/// <param name="asksProvider">Whether each try may spend some of a provider's quota.</param>
internal sealed class PostponedWork(Func<CancellationToken, Task> run, bool asksProvider)
{
    private static readonly TimeSpan MaxLocalWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MaxProviderWait = TimeSpan.FromMinutes(5);

    private readonly DateTimeOffset _postponedAt = TimeProvider.System.GetUtcNow();
    private DateTimeOffset _nextTryAt;

    /// <summary>The try that is under way, or the last one.</summary>
    public Task LastTry { get; set; } = Task.CompletedTask;

    public bool IsDue => LastTry.IsCompleted && TimeProvider.System.GetUtcNow() >= _nextTryAt;

    public Task Run(CancellationToken cancellation) => run(cancellation);

    /// <summary>A disk with room for small writes only refuses every try, so the tries grow rarer with time.</summary>
    public void BackOff()
    {
        var now = TimeProvider.System.GetUtcNow();
        var wait = (now - _postponedAt) / 4;
        var maxWait = asksProvider ? MaxProviderWait : MaxLocalWait;
        _nextTryAt = now + (wait < maxWait ? wait : maxWait);
    }
}
