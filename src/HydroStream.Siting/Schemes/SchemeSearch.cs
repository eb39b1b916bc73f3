using HydroStream.Siting.Rivers;

namespace HydroStream.Siting.Schemes;

/// <summary>The schemes that passed every screen, and how many failed for each reason.</summary>
internal sealed record SearchResult(List<Scheme> Kept, Dictionary<RejectionReason, int> Dropped);

/// <summary>
/// Tries every stream cell as an intake. A cell has only one way downstream, so this covers every branch above every
/// powerhouse.
/// </summary>
internal sealed class SchemeSearch(
    RiverNetwork rivers,
    IReadOnlyList<NodeConditions> facts,
    PowerGrid grid,
    SitingRules rules
)
{
    /// <summary>The node nearest to a wanted length may lie beyond it by up to a diagonal step.</summary>
    private const double OvershootSteps = 1.5;

    public SearchResult Run()
    {
        using var progress = WorkProgress.Of("Trying intakes", rivers.Count);
        var tryIntake = progress.Counting((int intake) => TryIntake(intake).ToList());
        var outcomes = Enumerable.Range(0, rivers.Count).AsParallel().AsOrdered().SelectMany(tryIntake).ToList();
        var kept = outcomes.Select(outcome => outcome.Scheme).OfType<Scheme>().ToList();
        var rejected = outcomes.Where(outcome => outcome.Scheme is null);
        return new SearchResult(kept, rejected.CountBy(outcome => outcome.Rejection).ToDictionary());
    }

    private IEnumerable<Outcome> TryIntake(int intake)
    {
        var longestM = rules.LengthsM.Append(rules.SearchM).Max();
        var limitM = longestM + rivers.Nodes[intake].StepM * OvershootSteps;
        var path = rivers.PathDownstream(intake).TakeWhile(step => step.DistanceM < limitM).ToList();
        return PowerhouseSites(intake, path)
            .Where(site => site.PathIndex > 0)
            .DistinctBy(site => site.PathIndex)
            .Select(site => Evaluate(path[..(site.PathIndex + 1)], site.NominalLengthM));
    }

    /// <summary>Gives the node nearest to each wanted length, then the lowest within the search distance.</summary>
    private IEnumerable<PowerhouseSite> PowerhouseSites(int intake, List<PathNode> path)
    {
        foreach (var lengthM in rules.LengthsM)
        {
            // A length is not tried if the river falls short of it by more than a cell.
            if (path[^1].DistanceM + rivers.Nodes[intake].StepM >= lengthM)
            {
                var nearest = path.Index().MinBy(step => Math.Abs(step.Item.DistanceM - lengthM));
                yield return new PowerhouseSite(nearest.Index, lengthM);
            }
        }
        var withinSearch = path.TakeWhile(step => step.DistanceM <= rules.SearchM);
        var lowest = withinSearch.Index().MaxBy(step => rivers.HeadM(intake, step.Item.Node));
        yield return new PowerhouseSite(lowest.Index, rules.SearchM);
    }

    private Outcome Evaluate(List<PathNode> path, double nominalLengthM)
    {
        var intake = path[0].Node;
        var (powerhouse, lengthM) = path[^1];
        var flow = facts[intake].Flow;
        var headM = rivers.HeadM(intake, powerhouse);
        var residualM3s = rules.ResidualQ is { } residualPct
            ? flow.At(residualPct)
            : rules.ResidualShare * flow.MeanM3s;
        var designM3s = flow.At(rules.DesignQ) - residualM3s;
        if (ScreenSite(path, flow, designM3s, headM) is { } reason)
        {
            return Outcome.Rejected(reason);
        }

        var powerKw = new PlantDesign(headM, lengthM, designM3s, residualM3s, rules).PowerKw;
        if (powerKw > rules.MostPowerKw)
        {
            return Outcome.Rejected(RejectionReason.TooMuchPower);
        }
        if (powerKw < rules.LeastPowerKw || powerKw <= 0)
        {
            return Outcome.Rejected(RejectionReason.TooLittlePower);
        }

        var leatM = nominalLengthM <= rules.LeatFreeM ? 0 : lengthM;
        var connection = grid.Nearest(powerhouse);
        var scheme = new Scheme(intake, powerhouse, lengthM, leatM, headM, designM3s, residualM3s, powerKw, connection);
        return scheme.CostEurPerKw(rules) > rules.CostLimitEurKw
            ? Outcome.Rejected(RejectionReason.TooCostly)
            : Outcome.Kept(scheme);
    }

    /// <summary>Applies the screens that need no plant, and returns null if the site passes them.</summary>
    private RejectionReason? ScreenSite(List<PathNode> path, ScaledFlowCurve flow, double designM3s, double headM)
    {
        var screenedM3s = rules.LeastFlowQ is { } exceedancePct ? flow.At(exceedancePct) : flow.MeanM3s;
        var hasEnoughFlow = screenedM3s > rules.LeastFlowM3s && designM3s > 0;
        if (!hasEnoughFlow)
        {
            return RejectionReason.TooLittleFlow;
        }
        if (headM < rules.LeastHeadM || headM <= PlantDesign.HeadLossM(path[^1].DistanceM, rules))
        {
            return RejectionReason.TooLittleHead;
        }
        if (!path.Exists(step => facts[step.Node].IsOnKnickpoint))
        {
            return RejectionReason.NoKnickpoint;
        }

        // Where several reasons bar the stretch, the first in their order counts.
        return path.Min(step => facts[step.Node].Exclusion);
    }

    /// <summary>A place on the path below an intake, and the length that was being tried when it was picked.</summary>
    private readonly record struct PowerhouseSite(int PathIndex, double NominalLengthM);

    /// <summary>A scheme, or else the reason why there is none.</summary>
    private readonly record struct Outcome(Scheme? Scheme, RejectionReason Rejection)
    {
        public static Outcome Kept(Scheme scheme) => new(scheme, Rejection: default);

        public static Outcome Rejected(RejectionReason reason) => new(Scheme: null, reason);
    }
}
