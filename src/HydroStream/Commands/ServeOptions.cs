using HydroStream.Pipeline;

namespace HydroStream.Commands;

/// <summary>
/// Says how to serve. With no URLs, the page is on port 8080, and other roles take any free port for health checks.
/// </summary>
internal sealed record ServeOptions(string? Urls, Role Role = Role.All, bool JsonLogs = false)
{
    /// <summary>Work to do for as long as the service runs.</summary>
    public Func<CancellationToken, Task>? BackgroundWork { get; init; }
}
