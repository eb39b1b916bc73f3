namespace HydroStream.Feeds.Tables;

/// <summary>One cell of a row.</summary>
internal readonly record struct Cell(Row Row, int Column)
{
    public string Text => Row[Column];
}
