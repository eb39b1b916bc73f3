using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Operation;

/// <summary>A meter's record, with the plant's doing told from the river's.</summary>
/// <param name="Readings">Each reading, with the shortfall that it shows.</param>
/// <param name="Inflows">What the record says of the river. Without a pond, these are the readings.</param>
internal sealed record PlantRecord(IReadOnlyList<MeterStep> Readings, IReadOnlyList<MeterStep> Inflows)
{
    /// <summary>A cap within this share of what some turbines can make is the loss of the others.</summary>
    private const double UnitTolerance = 0.04;

    /// <param name="curve">The plant.</param>
    /// <param name="steps">Its meter's readings, in order.</param>
    /// <param name="gaugedM3s">The flows of a gauge at the plant, if it has one.</param>
    public static PlantRecord OfRunOfRiver(PowerCurve curve, MeterStep[] steps, IReadOnlyList<Observation> gaugedM3s)
    {
        new DropWatch(curve).Judge(steps);
        FlatWatch.Judge(steps, curve);
        GaugeWatch.Judge(steps, curve, gaugedM3s);
        NameLostUnits(steps, curve);
        return new PlantRecord(steps, steps);
    }

    /// <param name="curve">The plant.</param>
    /// <param name="powers">Its meter's readings, in order.</param>
    /// <param name="pond">Its pond.</param>
    /// <param name="dayNumberOf">Counts the local days.</param>
    public static PlantRecord WithPond(
        PowerCurve curve,
        IReadOnlyList<MeteredPower> powers,
        Pond pond,
        Func<Hour, int> dayNumberOf
    )
    {
        MeterStep[] balances = [.. new PondBalance(curve, pond, dayNumberOf).Steps(powers)];
        var readings = PondWatch.Judge(powers, balances, curve, pond);
        NameLostUnits(readings, curve);
        return new PlantRecord(readings, balances);
    }

    /// <summary>The river's flows. Those of a plant that was held back are lower bounds.</summary>
    public List<Observation> Flows() =>
        [
            .. Inflows
                .Where(step => step.IsRunning && step.Shortfall != Shortfall.Outage)
                .Select(step => new Observation(step.Hours, step.RiverM3s, step.IsLowerBound || step.IsHeld)
                {
                    IsOfHeldPlant = step.IsHeld || step.MayBeHeld,
                }),
        ];

    /// <summary>The power that each stretch's inflow would have given a plant that runs with the river.</summary>
    public List<MeteredPower> RunOfRiverPowers(PowerCurve curve)
    {
        MeteredPower PowerOf(MeterStep step)
        {
            var isOfPond = !ReferenceEquals(Readings, Inflows) && step.IsRunning;
            var powerKw = isOfPond ? curve.At(step.RiverM3s, step.Hours.Start).PowerKw : step.PowerKw;
            return new MeteredPower(step.Hours, powerKw) { IsLowerBound = step.IsHeld || step.IsLowerBound };
        }

        return [.. Inflows.Where(step => step.Shortfall != Shortfall.Stop).Select(PowerOf)];
    }

    private static void NameLostUnits(Span<MeterStep> steps, PowerCurve curve)
    {
        List<double>? capacitiesKw = null;
        foreach (ref var step in steps)
        {
            if (step.Shortfall is Shortfall.Cap or Shortfall.Drop)
            {
                var powerKw = step.PowerKw;
                capacitiesKw ??= [.. curve.CapacitiesWithUnitsOutKw()];
                var isOfOtherUnits = capacitiesKw.Exists(kw => Math.Abs(powerKw / kw - 1) <= UnitTolerance);
                step = isOfOtherUnits ? step with { Shortfall = Shortfall.LostUnit } : step;
            }
        }
    }
}
