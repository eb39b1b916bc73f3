namespace HydroStream.Feeds.Dialects;

/// <summary>The conventions of data loggers, and of grid operators' meters.</summary>
internal static class LoggerDialects
{
    public static Dialect[] All { get; } =
    [
        new("a Campbell logger", Mark: "^TOA5 ") { Stamp = IntervalEdge.End },
        new("Enedis", Mark: "^Identifiant PRM ") { Stamp = IntervalEdge.End },
    ];
}
