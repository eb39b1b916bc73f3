using HydroStream.Storage;

namespace HydroStream.Pipeline;

/// <summary>What one step of a stage has worked out.</summary>
/// <param name="Save">Writes it to the store.</param>
internal sealed record StageResult(Action<Session> Save)
{
    /// <summary>The first hour that changes for the stages that follow; null if they have nothing new to do.</summary>
    public Hour? ChangedFrom { get; init; }

    /// <summary>The hour from which this stage must go on in another step; null if it has finished.</summary>
    public Hour? UnfinishedFrom { get; init; }
}
