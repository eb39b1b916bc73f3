namespace HydroStream.Feeds;

/// <summary>Which row counts when two give different values for one time.</summary>
internal enum RepeatedRows
{
    First,
    Last,
}
