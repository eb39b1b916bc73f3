namespace HydroStream.Pipeline.Ingest;

/// <summary>Why a source is pulled.</summary>
internal enum PullReason
{
    /// <summary>At a start or in a run: take all there is.</summary>
    CatchUp,

    /// <summary>Another pull will follow, so a file just touched can wait for it.</summary>
    Schedule,

    /// <summary>Only to see whether it works: a provider need not send everything.</summary>
    Check,
}
