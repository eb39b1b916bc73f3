namespace HydroStream.Tests.Stack;

/// <summary>What the fault test does to a cluster.</summary>
internal enum ClusterFault
{
    IngestKilled,
    WorkerKilled,
    ProjectorKilled,
    AlertsKilled,
    WebKilled,
    WorkerFrozen,
    RabbitMqCrash,
    PostgresCrash,
    InfluxCrash,
    QueuePurged,
    MessagesRepeated,
    DiskFull,
    ProviderOutage,
    ConfigurationEdit,
}
