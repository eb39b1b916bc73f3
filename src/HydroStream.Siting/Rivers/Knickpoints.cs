using HydroStream.Hydrology.Records;

namespace HydroStream.Siting.Rivers;

/// <summary>About a kilometre of stream, and what the two methods say of it.</summary>
/// <param name="Stream">Counted from 1, largest first.</param>
/// <param name="Number">Counted from 1, upstream from the mouth.</param>
/// <param name="Nodes">Upstream from its foot.</param>
/// <param name="Slope">Its rise over its run.</param>
/// <param name="Ksn">Its normalised steepness, with areas in km².</param>
internal sealed record Segment(int Stream, int Number, IReadOnlyList<int> Nodes, double Slope, double Ksn)
{
    public bool IsAnomaly { get; init; }

    /// <summary>An anomaly above the natural break.</summary>
    public bool IsOutstanding { get; init; }

    /// <summary>Abruptly steeper than the next segment upstream.</summary>
    public bool IsSlopeBreak { get; init; }
}

/// <summary>Paengwangthong's (2012) two ways to find where a river falls unusually fast.</summary>
internal static class Knickpoints
{
    public static List<Segment> Find(RiverNetwork rivers, SitingRules rules) =>
        Judge([.. rivers.Streams().SelectMany((stream, i) => Cut(rivers, stream, i + 1, rules))], rules);

    /// <param name="segments">Stream by stream, upstream from each mouth.</param>
    /// <param name="rules">The thresholds.</param>
    public static List<Segment> Judge(List<Segment> segments, SitingRules rules)
    {
        var limit = rules.AnomalyRatio * segments.Select(segment => segment.Ksn).DefaultIfEmpty().Average();
        var sieve = rules.SieveKsn
            ?? LowerNaturalBreak([.. segments.Select(segment => segment.Ksn).Where(ksn => ksn > limit).Order()]);
        return
        [
            .. segments.Select(
                (segment, i) =>
                    segment with
                    {
                        IsAnomaly = segment.Ksn > limit,
                        IsOutstanding = segment.Ksn > limit && segment.Ksn > sieve,

                        // The study's threshold is a known waterfall's own change, which rounding must not lose.
                        IsSlopeBreak =
                            i + 1 < segments.Count
                            && segments[i + 1].Stream == segment.Stream
                            && segment.Slope - segments[i + 1].Slope >= rules.SlopeChange - 1e-9,
                    }
            ),
        ];
    }

    /// <summary>100 × common / (n1 + n2), so 50 is full agreement.</summary>
    public static double Agreement(IReadOnlyCollection<Segment> segments) =>
        100.0
        * segments.Count(segment => segment is { IsAnomaly: true, IsSlopeBreak: true })
        / (segments.Count(segment => segment.IsAnomaly) + segments.Count(segment => segment.IsSlopeBreak));

    /// <summary>From S = ks·A^−θ, without ever forming ks, which overflows where the area hardly changes.</summary>
    public static double Ksn(double lnKs, double theta, double centralKm2, double concavity) =>
        Math.Exp(lnKs + (concavity - theta) * Math.Log(centralKm2));

    /// <summary>Level and rising steps are left out; with none left it is 0.</summary>
    public static double Ksn(IReadOnlyList<(double AreaKm2, double Slope)> steps, double concavity)
    {
        var logs = steps
            .Where(step => step.Slope > 0)
            .Select(step => new RegressionPoint(X: Math.Log(step.AreaKm2), Y: Math.Log(step.Slope)))
            .ToList();
        return logs.Count == 0 ? 0
            : Regression.Line(logs) is var line && double.IsFinite(line.Slope)
                ? Ksn(line.Intercept, -line.Slope, CentralKm2(steps.Where(step => step.Slope > 0)), concavity)
            : Ksn(logs.Average(point => point.Y), 0, CentralKm2(steps), concavity);
    }

    public static double KsnOfMeanSlope(double slope, double centralKm2, double concavity) =>
        Math.Max(slope, 0) * Math.Pow(centralKm2, concavity);

    private static double CentralKm2(IEnumerable<(double AreaKm2, double Slope)> steps) =>
        Math.Sqrt(steps.Min(step => step.AreaKm2) * steps.Max(step => step.AreaKm2));

    private static IEnumerable<Segment> Cut(RiverNetwork rivers, List<int> stream, int number, SitingRules rules)
    {
        // The window narrows at both ends alike, since a lopsided one would flatten them.
        double Smoothed(int at)
        {
            var half = Math.Min(Math.Min(at, stream.Count - 1 - at), rules.SmoothingCells / 2);
            return stream.GetRange(at - half, 2 * half + 1).Average(node => rivers.Nodes[node].ElevationM);
        }
        double[] levelM = [.. stream.Select((_, at) => Smoothed(at))];
        foreach (
            var (i, places) in Enumerable
                .Range(1, stream.Count - 1)
                .Chunk(rules.SegmentCells)
                .Where(places => 2 * places.Length >= rules.SegmentCells)
                .Index()
        )
        {
            var steps = Array.ConvertAll(places, at =>
                (rivers.Nodes[stream[at]].AreaKm2, (levelM[at] - levelM[at - 1]) / rivers.Nodes[stream[at]].StepM)
            );
            var slope = (levelM[places[^1]] - levelM[places[0] - 1]) / places.Sum(at => rivers.Nodes[stream[at]].StepM);
            var ksn = rules.KsnFromMeanSlope
                ? KsnOfMeanSlope(slope, CentralKm2(steps), rules.Concavity)
                : Ksn(steps, rules.Concavity);
            yield return new(number, i + 1, stream.GetRange(places[0] - 1, places.Length + 1), slope, ksn);
        }
    }

    /// <summary>The top of the lowest of Jenks's three classes; 0 for values too few to class.</summary>
    private static double LowerNaturalBreak(double[] sorted)
    {
        var sums = new double[sorted.Length + 1];
        for (var i = 0; i < sorted.Length; i++)
        {
            sums[i + 1] = sums[i] + sorted[i];
        }

        // The least variance within classes is the most of this.
        double Score(int from, int to) => Math.Pow(sums[to] - sums[from], 2) / (to - from);
        var (best, bestScore) = (0.0, double.MinValue);
        for (var first = 1; first < sorted.Length - 1; first++)
        {
            for (var second = first + 1; second < sorted.Length; second++)
            {
                var score = Score(0, first) + Score(first, second) + Score(second, sorted.Length);
                (best, bestScore) = score > bestScore ? (sorted[first - 1], score) : (best, bestScore);
            }
        }
        return best;
    }
}
