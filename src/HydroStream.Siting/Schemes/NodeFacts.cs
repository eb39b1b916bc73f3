namespace HydroStream.Siting.Schemes;

/// <summary>What the search for schemes needs to know of one node of a river network.</summary>
/// <param name="Flow">Its duration curve.</param>
/// <param name="Barred">Why no scheme may touch it, or null if one may.</param>
/// <param name="OnKnickpoint">Whether it lies on a segment that passes the knickpoint filter.</param>
internal sealed record NodeFacts(Hydrograph Flow, Reason? Barred = null, bool OnKnickpoint = true);
