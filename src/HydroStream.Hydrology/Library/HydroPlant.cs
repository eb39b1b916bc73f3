using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology;

/// <summary>
/// A run-of-river plant with one turbine on CANMET's generic curve. It loses 4 % of its head at full flow and 4 % in
/// the generator, and stops below a tenth of its design flow.
/// </summary>
public sealed class HydroPlant
{
    private readonly PowerCurve _curve;

    /// <summary>Describes a plant.</summary>
    /// <param name="grossHeadM">The height from the intake down to the tailwater.</param>
    /// <param name="turbine">The kind of turbine. A Francis needs a net head of 10 m.</param>
    /// <param name="designFlowM3s">The largest flow that the turbine takes.</param>
    /// <param name="residualFlowM3s">The flow that must stay in the river.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of its range, or not a number.</exception>
    public HydroPlant(double grossHeadM, TurbineType turbine, double designFlowM3s, double residualFlowM3s = 0)
    {
        Check.Positive(grossHeadM);
        Check.Positive(designFlowM3s);
        Check.NotNegative(residualFlowM3s);

        var plant = new Plant(grossHeadM, [new Turbine(turbine, designFlowM3s)]) { ResidualM3s = [residualFlowM3s] };
        var minHeadM = turbine == TurbineType.Francis ? PartLoad.MinFrancisHeadM : 0;
        ArgumentOutOfRangeException.ThrowIfLessThan(plant.RatedHeadM, minHeadM, nameof(grossHeadM));

        // The residual flow is constant and there are no outages, so neither the month nor the hour matters.
        _curve = new PowerCurve(plant, monthOf: _ => 1);
    }

    /// <summary>The output at full load.</summary>
    public double CapacityKw => _curve.CapacityKw;

    /// <summary>The output at a flow of the river.</summary>
    /// <param name="riverM3s">The river's flow above the intake.</param>
    /// <exception cref="ArgumentOutOfRangeException">The flow is negative, or not a number.</exception>
    public double PowerKw(double riverM3s) => _curve.At(Check.NotNegative(riverM3s), hour: default).PowerKw;
}
