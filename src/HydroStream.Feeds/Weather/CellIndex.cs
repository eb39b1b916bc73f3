namespace HydroStream.Feeds.Weather;

/// <summary>A cell of a weather grid, with both indices counted from 0.</summary>
internal readonly record struct CellIndex(int Column, int Row);
