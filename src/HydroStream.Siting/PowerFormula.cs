namespace HydroStream.Siting;

/// <summary>How a scheme's power is worked out: by part-load curves, or by one study's fixed efficiency.</summary>
internal enum PowerFormula
{
    Turbine,
    Schaan,
    Paengwangthong,
    Tsegaye,
}
