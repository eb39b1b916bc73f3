namespace HydroStream.Pipeline;

/// <summary>The parts of the service that a process runs.</summary>
[Flags]
internal enum Role
{
    Ingest = 1,
    Worker = 2,
    Projector = 4,
    Alerts = 8,
    Web = 16,
    All = Ingest | Worker | Projector | Alerts | Web,
}
