using HydroStream.Hydrology.Records;

namespace HydroStream.Siting.Rivers;

/// <summary>The drainage area and the slope at one step of a stream.</summary>
internal readonly record struct SlopeArea(double AreaKm2, double Slope);

/// <summary>Paengwangthong's (2012) two ways to find where a river falls unusually fast.</summary>
internal static class Knickpoints
{
    /// <summary>The study's threshold is a known waterfall's own change, which rounding must not lose.</summary>
    private const double SlopeTolerance = 1e-9;

    public static List<StreamSegment> Find(RiverNetwork rivers, SitingRules rules)
    {
        var segments = rivers.Streams().SelectMany((stream, i) => CutIntoSegments(rivers, stream, i + 1, rules));
        return Classify([.. segments], rules);
    }

    /// <summary>Returns the segments with their flags set.</summary>
    /// <param name="segments">The segments of one stream after another, each from its mouth up.</param>
    /// <param name="rules">The thresholds.</param>
    public static List<StreamSegment> Classify(List<StreamSegment> segments, SitingRules rules)
    {
        var ksns = segments.ConvertAll(segment => segment.Ksn);
        var anomalyKsn = rules.AnomalyRatio * ksns.DefaultIfEmpty().Average();
        var outstandingKsn = rules.SieveKsn ?? NaturalBreaks.LowerOfThreeClasses(ksns.Where(ksn => ksn > anomalyKsn));
        var flagged = new List<StreamSegment>();
        foreach (var (i, segment) in segments.Index())
        {
            var isAnomaly = segment.Ksn > anomalyKsn;
            var hasUpstream = i + 1 < segments.Count && segments[i + 1].Stream == segment.Stream;
            var isSlopeBreak =
                hasUpstream && segment.Slope - segments[i + 1].Slope >= rules.SlopeChange - SlopeTolerance;
            flagged.Add(
                segment with
                {
                    IsAnomaly = isAnomaly,
                    IsOutstanding = isAnomaly && segment.Ksn > outstandingKsn,
                    IsSlopeBreak = isSlopeBreak,
                }
            );
        }
        return flagged;
    }

    /// <summary>The segments that both methods flag, per 100 flags of either. Full agreement is therefore 50.</summary>
    public static double AgreementPct(IReadOnlyCollection<StreamSegment> segments)
    {
        var anomalies = segments.Count(segment => segment.IsAnomaly);
        var slopeBreaks = segments.Count(segment => segment.IsSlopeBreak);
        var both = segments.Count(segment => segment.IsAnomaly && segment.IsSlopeBreak);
        return 100.0 * both / (anomalies + slopeBreaks);
    }

    /// <summary>
    /// Normalises the fit S = ks·A^−θ to a reference concavity. It works with ln ks, because ks itself overflows where
    /// the area hardly changes.
    /// </summary>
    public static double Ksn(double lnKs, double theta, double centralKm2, double concavity) =>
        Math.Exp(lnKs + (concavity - theta) * Math.Log(centralKm2));

    /// <summary>Regresses ln slope on ln area. Only steps that fall count, and with none the index is 0.</summary>
    public static double Ksn(IReadOnlyList<SlopeArea> steps, double concavity)
    {
        var falling = steps.Where(step => step.Slope > 0).ToList();
        if (falling.Count == 0)
        {
            return 0;
        }
        var fit = Regression.Line(
            falling.Select(step => new RegressionPoint(Math.Log(step.AreaKm2), Math.Log(step.Slope)))
        );
        if (double.IsFinite(fit.Slope))
        {
            return Ksn(fit.Intercept, -fit.Slope, CentralKm2(falling), concavity);
        }

        // The steps are too few or too alike to fit, so the slope is taken not to vary with area.
        var meanLnSlope = falling.Average(step => Math.Log(step.Slope));
        return Ksn(meanLnSlope, theta: 0, CentralKm2(steps), concavity);
    }

    public static double KsnOfMeanSlope(double slope, double centralKm2, double concavity) =>
        Math.Max(slope, 0) * Math.Pow(centralKm2, concavity);

    private static double CentralKm2(IReadOnlyList<SlopeArea> steps) =>
        Math.Sqrt(steps.Min(step => step.AreaKm2) * steps.Max(step => step.AreaKm2));

    private static IEnumerable<StreamSegment> CutIntoSegments(
        RiverNetwork rivers,
        List<int> stream,
        int streamNumber,
        SitingRules rules
    )
    {
        var nodes = stream.ConvertAll(node => rivers.Nodes[node]);
        var elevationsM = SmoothElevations(nodes, rules.SmoothingCells);

        // Each node but the mouth has a step down to the one before it. A remainder under half a segment is dropped.
        var chunks = Enumerable
            .Range(1, stream.Count - 1)
            .Chunk(rules.SegmentCells)
            .Where(chunk => 2 * chunk.Length >= rules.SegmentCells);
        foreach (var (index, chunk) in chunks.Index())
        {
            var foot = chunk[0] - 1;
            var riseM = elevationsM[chunk[^1]] - elevationsM[foot];
            var slope = riseM / chunk.Sum(i => nodes[i].StepM);
            var steps = Array.ConvertAll(chunk, StepAt);
            var ksn = rules.KsnFromMeanSlope
                ? KsnOfMeanSlope(slope, CentralKm2(steps), rules.Concavity)
                : Ksn(steps, rules.Concavity);
            yield return new StreamSegment(
                streamNumber,
                index + 1,
                stream.GetRange(foot, chunk.Length + 1),
                slope,
                ksn
            );
        }

        SlopeArea StepAt(int i) => new(nodes[i].AreaKm2, (elevationsM[i] - elevationsM[i - 1]) / nodes[i].StepM);
    }

    private static double[] SmoothElevations(List<RiverNode> nodes, int windowCells)
    {
        var smoothedM = new double[nodes.Count];
        for (var i = 0; i < nodes.Count; i++)
        {
            // Near an end the window narrows on both sides, because a lopsided one would flatten the profile.
            var cellsToEnd = Math.Min(i, nodes.Count - 1 - i);
            var halfWidth = Math.Min(cellsToEnd, windowCells / 2);
            smoothedM[i] = nodes.GetRange(i - halfWidth, 2 * halfWidth + 1).Average(node => node.ElevationM);
        }
        return smoothedM;
    }
}
