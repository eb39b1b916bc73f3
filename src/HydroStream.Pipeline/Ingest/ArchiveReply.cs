using HydroStream.Feeds;

namespace HydroStream.Pipeline.Ingest;

/// <summary>What an archive sent for one period, on the hourly clock.</summary>
/// <param name="Hours">The hours that the reply covers wholly.</param>
/// <param name="SeriesByVariable">The wanted variables that it has any value of.</param>
internal sealed record ArchiveReply(HourRange Hours, Dictionary<Quantity, HourlySeries> SeriesByVariable);
