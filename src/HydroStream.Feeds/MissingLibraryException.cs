namespace HydroStream.Feeds;

/// <summary>A system library is not installed. The message gives the command that installs it here.</summary>
internal sealed class MissingLibraryException(string message) : Exception(message);
