namespace HydroStream.Feeds.Weather;

/// <summary>A file on a triangular grid is sound, but cannot be read until its cells' coordinates arrive.</summary>
internal sealed class MissingCoordinatesException(string message) : InputException(message);
