using HydroStream.Hydrology.Power;

namespace HydroStream.Siting.Schemes;

/// <summary>A river flow and how long it lasts.</summary>
internal readonly record struct FlowPeriod(double RiverM3s, double Hours);

/// <summary>
/// A plant sized for one head and flow. A study's fixed efficiency is modelled as a plant too, so that all power is
/// worked out by the same code as in the live service.
/// </summary>
internal sealed class PlantDesign
{
    /// <summary>Annual energy is for a year of 365 days.</summary>
    private const double HoursPerCommonYear = 365 * Hour.PerDay;

    private const double KwhPerMwh = 1000;
    private const double SchaanEfficiency = 0.85;
    private const double PaengwangthongEfficiency = 0.88 * 0.96;
    private const double TsegayeEfficiency = 0.8;
    private const double PaengwangthongStandstillKw = 20;

    private readonly PowerCurve _powerCurve;
    private readonly double _standstillKw;

    public PlantDesign(double headM, double lengthM, double designM3s, double residualM3s, SitingRules rules)
    {
        var usesGrossHead = rules.Power is PowerFormula.Schaan or PowerFormula.Tsegaye;
        var lossM = usesGrossHead ? 0 : HeadLossM(lengthM, rules);
        NetHeadM = headM - lossM;
        var turbine = new Turbine(Turbine.SuggestType(NetHeadM, designM3s), designM3s);
        if (rules.Power == PowerFormula.Turbine && rules.Efficiency is null)
        {
            Plant = new Plant(headM, [turbine]) { HeadLossM = lossM, ResidualM3s = [residualM3s] };
        }
        else
        {
            var efficiency = rules.Efficiency ?? StudyEfficiency(rules.Power);
            Plant = new Plant(NetHeadM, [WithFixedEfficiency(turbine, efficiency)])
            {
                HeadLossM = 0,
                GeneratorEfficiency = 1,
                ResidualM3s = [residualM3s],
            };
            var studyStandstillKw = rules.Power == PowerFormula.Paengwangthong ? PaengwangthongStandstillKw : 0;
            _standstillKw = rules.StandstillKw ?? studyStandstillKw;
        }
        _powerCurve = new PowerCurve(Plant, _ => 1);
    }

    public Plant Plant { get; }

    public double NetHeadM { get; }

    public double PowerKw => _powerCurve.CapacityKw;

    /// <summary>The head lost in the headrace and the penstock of a scheme of this length.</summary>
    public static double HeadLossM(double lengthM, SitingRules rules) =>
        rules.HeadraceLoss * lengthM + rules.PenstockLoss * rules.PenstockM;

    public double PowerAtKw(double riverM3s)
    {
        var powerKw = _powerCurve.At(riverM3s, default).PowerKw;
        return powerKw > _standstillKw ? powerKw : 0;
    }

    public double EnergyMwh(IEnumerable<FlowPeriod> periods) =>
        periods.Sum(period => PowerAtKw(period.RiverM3s) * period.Hours) / KwhPerMwh;

    /// <summary>Sums the energy under a duration curve, taking each per cent of the year at its middle.</summary>
    public double AnnualMwh(Func<double, double> flowAtExceedance)
    {
        const double HoursPerPct = HoursPerCommonYear / 100;
        var periods = Enumerable.Range(0, 100).Select(pct => new FlowPeriod(flowAtExceedance(pct + 0.5), HoursPerPct));
        return EnergyMwh(periods);
    }

    private static double StudyEfficiency(PowerFormula formula) =>
        formula switch
        {
            PowerFormula.Schaan => SchaanEfficiency,
            PowerFormula.Paengwangthong => PaengwangthongEfficiency,
            _ => TsegayeEfficiency,
        };

    /// <summary>The efficiency is the same from no load to full load.</summary>
    private static Turbine WithFixedEfficiency(Turbine turbine, double efficiency) =>
        turbine with
        {
            CutInM3s = 0,
            Measured = [new(0, efficiency), new(1, efficiency)],
        };
}
