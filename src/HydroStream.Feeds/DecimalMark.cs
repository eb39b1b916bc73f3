namespace HydroStream.Feeds;

/// <summary>The character that separates the decimals of a number.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}
