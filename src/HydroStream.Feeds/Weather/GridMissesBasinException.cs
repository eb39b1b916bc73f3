namespace HydroStream.Feeds.Weather;

/// <summary>A weather grid does not cover the basin. This is a fault of the whole source, not of one file.</summary>
internal sealed class GridMissesBasinException(string message) : InputException(message);
