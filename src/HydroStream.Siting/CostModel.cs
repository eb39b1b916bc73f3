namespace HydroStream.Siting;

/// <summary>The published model by which a scheme's cost is estimated.</summary>
internal enum CostModel
{
    RGreen,
    Schaan,
}
