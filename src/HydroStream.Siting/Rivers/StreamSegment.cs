namespace HydroStream.Siting.Rivers;

/// <summary>About a kilometre of stream, and what the two ways of finding knickpoints say of it.</summary>
/// <param name="Stream">The stream's number, counted from 1 for the largest.</param>
/// <param name="Number">The segment's number, counted from 1 at the stream's mouth.</param>
/// <param name="Nodes">Its nodes, from the downstream end up.</param>
/// <param name="Slope">Its rise over its run.</param>
/// <param name="Ksn">Its normalised steepness index, with areas in km².</param>
internal sealed record StreamSegment(int Stream, int Number, IReadOnlyList<int> Nodes, double Slope, double Ksn)
{
    /// <summary>Whether its steepness index exceeds the mean of all segments by the anomaly ratio.</summary>
    public bool IsAnomaly { get; init; }

    /// <summary>Whether it is an anomaly that also lies above the anomalies' lower natural break.</summary>
    public bool IsOutstanding { get; init; }

    /// <summary>Whether it is abruptly steeper than the next segment upstream.</summary>
    public bool IsSlopeBreak { get; init; }
}
