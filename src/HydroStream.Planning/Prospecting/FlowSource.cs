using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>The flow at every cell of a terrain, and where it comes from.</summary>
/// <param name="Name">One word, for the tables.</param>
/// <param name="Description">A phrase, for the report.</param>
/// <param name="CurveAt">Gives the flow duration curve at a cell that the source covers.</param>
internal sealed record FlowSource(string Name, string Description, Func<int, ScaledFlowCurve> CurveAt)
{
    public Func<int, bool> Covers { get; init; } = _ => true;

    /// <summary>Gives the flag, if any, for a scheme whose intake is at a cell.</summary>
    public Func<int, string?> FlagAt { get; init; } = _ => null;

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
