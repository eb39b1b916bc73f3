namespace HydroStream.Feeds;

/// <summary>One end of an interval, such as the end that a timestamp marks.</summary>
internal enum IntervalEdge
{
    Start,
    End,
}
