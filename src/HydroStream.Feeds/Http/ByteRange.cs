namespace HydroStream.Feeds.Http;

/// <summary>A part of a file, both ends included. It runs to the end of the file when the last is null.</summary>
internal readonly record struct ByteRange(long First, long? Last);
