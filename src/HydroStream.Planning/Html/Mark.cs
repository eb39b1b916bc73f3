namespace HydroStream.Planning.Html;

/// <summary>How the points of a plot's series are drawn.</summary>
internal enum Mark
{
    Line,
    Dashes,
    Dots,
    Area,
}
