namespace HydroStream.Feeds;

/// <summary>What a precipitation value adds up: one step, the day so far, or the whole run so far.</summary>
internal enum AccumulationPeriod
{
    Step,
    Day,
    Run,
}
