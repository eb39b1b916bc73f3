using HydroStream.Hydrology.Power;

namespace HydroStream.Siting.Schemes;

/// <summary>A plant for one head and flow. A study's fixed efficiency is a plant too, so all power is the live service's.</summary>
internal sealed class Design
{
    public const double HoursPerYear = 8760;

    private readonly PowerCurve _curve;
    private readonly double _standstillKw;

    public Design(double headM, double lengthM, double designM3s, double residualM3s, SitingRules rules)
    {
        var lossM = rules.Power is PowerFormula.Schaan or PowerFormula.Tsegaye
            ? 0
            : rules.HeadraceLoss * lengthM + rules.PenstockLoss * rules.PenstockM;
        NetHeadM = headM - lossM;
        var turbine = new Turbine(Turbine.Suggest(NetHeadM, designM3s), designM3s);
        if (rules.Power == PowerFormula.Turbine && rules.Efficiency is null)
        {
            Plant = new(headM, [turbine]) { HeadLossM = lossM, ResidualM3s = [residualM3s] };
        }
        else
        {
            var efficiency = rules.Efficiency
                ?? rules.Power switch
                {
                    PowerFormula.Schaan => 0.85,
                    PowerFormula.Paengwangthong => 0.88 * 0.96,
                    _ => 0.8,
                };
            Plant = new(NetHeadM, [turbine with { CutInM3s = 0, Measured = [new(0, efficiency), new(1, efficiency)] }])
            {
                HeadLossM = 0,
                GeneratorEfficiency = 1,
                ResidualM3s = [residualM3s],
            };
            _standstillKw = rules.StandstillKw ?? (rules.Power == PowerFormula.Paengwangthong ? 20 : 0);
        }
        _curve = new(Plant, _ => 1);
    }

    public Plant Plant { get; }

    public double NetHeadM { get; }

    public double PowerKw => _curve.CapacityKw;

    public double PowerAtKw(double riverM3s) =>
        _curve.At(riverM3s, default).PowerKw is var kw && kw > _standstillKw ? kw : 0;

    public double EnergyMwh(IEnumerable<(double RiverM3s, double Hours)> flows) =>
        flows.Sum(flow => PowerAtKw(flow.RiverM3s) * flow.Hours) / 1000;

    public double AnnualMwh(Func<double, double> flowAtExceedance) =>
        EnergyMwh(Enumerable.Range(0, 100).Select(pct => (flowAtExceedance(pct + 0.5), HoursPerYear / 100)));
}
