using HydroStream.Pipeline;

namespace HydroStream.Commands;

/// <summary>
/// The options of a running service. Without URLs, a process that serves the page listens on port 8080, and any other
/// takes a free port for its health checks.
/// </summary>
internal sealed record ServeOptions(string? Urls, Role Role = Role.All, bool JsonLogs = false)
{
    /// <summary>Work to do for as long as the service runs.</summary>
    public Func<CancellationToken, Task>? BackgroundWork { get; init; }
}
