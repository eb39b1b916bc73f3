namespace HydroStream.Pipeline.Ingest;

/// <summary>Why a source is pulled.</summary>
internal enum PullReason
{
    /// <summary>The service is starting, or `run` was called, so everything available is read.</summary>
    CatchUp,

    /// <summary>Another pull will follow, so a file just touched can wait for it.</summary>
    Schedule,

    /// <summary>The pull only tests the source, so a provider need not send everything.</summary>
    Check,
}
