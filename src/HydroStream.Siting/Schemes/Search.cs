using HydroStream.Siting.Rivers;

namespace HydroStream.Siting.Schemes;

/// <summary>What the search knows of each node of a river network.</summary>
/// <param name="Flow">Its flow.</param>
/// <param name="Barred">Why no scheme may touch it, if so.</param>
/// <param name="OnKnickpoint">Whether it lies on a segment that the filter asks for.</param>
internal sealed record NodeFacts(Hydrograph Flow, Reason? Barred = null, bool OnKnickpoint = true);

/// <summary>Tries every stream cell as an intake. Each has one way down, so that covers every branch above every powerhouse.</summary>
internal sealed class Search(RiverNetwork rivers, IReadOnlyList<NodeFacts> facts, PowerGrid grid, SitingRules rules)
{
    public (List<Scheme> Kept, Dictionary<Reason, int> Dropped) Run()
    {
        var tried = Enumerable.Range(0, rivers.Count).AsParallel().AsOrdered().SelectMany(From).ToList();
        return (
            [.. tried.Select(one => one.Scheme).OfType<Scheme>()],
            tried.Where(one => one.Scheme is null).CountBy(one => one.Reason).ToDictionary()
        );
    }

    private IEnumerable<(Scheme? Scheme, Reason Reason)> From(int intake)
    {
        var reachM = rules.LengthsM.Append(rules.SearchM).Max();
        var way = rivers
            .Below(intake)
            .TakeWhile(step => step.DistanceM < reachM + rivers.Nodes[intake].StepM * 1.5)
            .ToList();

        // A length that the river falls short of by over a cell is not tried.
        var ends = rules
            .LengthsM.Where(lengthM => way[^1].DistanceM + rivers.Nodes[intake].StepM >= lengthM)
            .Select(lengthM =>
                (At: way.Index().MinBy(step => Math.Abs(step.Item.DistanceM - lengthM)).Index, TriedM: lengthM)
            )
            .Append(
                (
                    At: way.Index()
                        .TakeWhile(step => step.Item.DistanceM <= rules.SearchM)
                        .MaxBy(step => rivers.HeadM(intake, step.Item.Node))
                        .Index,
                    TriedM: rules.SearchM
                )
            );
        return ends.Where(end => end.At > 0)
            .DistinctBy(end => end.At)
            .Select(end => Try(way[..(end.At + 1)], end.TriedM));
    }

    private (Scheme?, Reason) Try(List<(int Node, double DistanceM)> way, double triedM)
    {
        var (intake, (powerhouse, lengthM)) = (way[0].Node, way[^1]);
        var (flow, headM) = (facts[intake].Flow, rivers.HeadM(intake, powerhouse));
        var residualM3s = rules.ResidualQ is { } q ? flow.At(q) : rules.ResidualShare * flow.MeanM3s;
        var designM3s = flow.At(rules.DesignQ) - residualM3s;
        var barred =
            !((rules.LeastFlowQ is { } pct ? flow.At(pct) : flow.MeanM3s) > rules.LeastFlowM3s && designM3s > 0)
                ? Reason.TooLittleFlow
            : headM < rules.LeastHeadM || headM <= rules.HeadraceLoss * lengthM + rules.PenstockLoss * rules.PenstockM
                ? Reason.TooLittleHead
            : !way.Exists(step => facts[step.Node].OnKnickpoint) ? Reason.NoKnickpoint
            : way.Min(step => facts[step.Node].Barred);
        if (barred is { } reason)
        {
            return (null, reason);
        }
        var powerKw = new Design(headM, lengthM, designM3s, residualM3s, rules).PowerKw;
        if (powerKw < rules.LeastPowerKw || powerKw <= 0 || powerKw > rules.MostPowerKw)
        {
            return (null, powerKw > rules.MostPowerKw ? Reason.TooMuchPower : Reason.TooLittlePower);
        }
        var scheme = new Scheme(
            intake,
            powerhouse,
            lengthM,
            triedM <= rules.LeatFreeM ? 0 : lengthM,
            headM,
            designM3s,
            residualM3s,
            powerKw,
            grid.Nearest(powerhouse)
        );
        return (scheme.EurKw(rules) > rules.MostEurKw ? null : scheme, Reason.TooCostly);
    }
}
