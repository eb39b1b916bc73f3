namespace HydroStream.Siting;

/// <summary>Which flags a segment needs for the schemes that touch it to be kept.</summary>
internal enum KnickpointFilter
{
    None,
    Steepness,
    Outstanding,
    SlopeBreak,
    Either,
    Both,
}
