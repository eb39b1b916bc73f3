namespace HydroStream.Siting.Schemes;

/// <summary>What the search for schemes needs to know of one node of a river network.</summary>
/// <param name="Flow">Its duration curve.</param>
/// <param name="Exclusion">Why no scheme may touch it, or null if one may.</param>
/// <param name="IsOnKnickpoint">Whether it lies on a segment that passes the knickpoint filter.</param>
internal sealed record NodeConditions(
    ScaledFlowCurve Flow,
    RejectionReason? Exclusion = null,
    bool IsOnKnickpoint = true
);
