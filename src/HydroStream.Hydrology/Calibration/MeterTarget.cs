using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// A plant's meter to calibrate against. The model's flow is turned into power hour by hour and then averaged, as the
/// plant and its meter do. The flow that would give a mean power is not the mean flow, since the plant spills floods.
/// </summary>
internal sealed record MeterTarget : CalibrationTarget
{
    /// <summary>A standstill with water for more than this load is taken as a fault, not as a dry river.</summary>
    public const double MaxLoadOfDryStop = 0.3;

    private readonly PowerCurve _curve;
    private readonly List<MeteredPower> _readings;

    private MeterTarget(int reach, Plant plant, Func<Hour, int> monthOf, List<MeteredPower> readings)
        : base(reach, readings.ConvertAll(reading => reading.Hours))
    {
        _curve = new PowerCurve(plant, monthOf);
        _readings = readings;
        Table = new LoadTable(plant, monthOf, Intervals.Aggregate(default(HourRange), (all, one) => all.Hull(one)));
        Loads = readings.ConvertAll(reading => Math.Clamp(reading.PowerKw / Table.CapacityKw, 0, Meter.FullLoadShare));
    }

    public LoadTable Table { get; }

    /// <summary>Each reading as a share of the plant's capacity, up to what counts as full load.</summary>
    public IReadOnlyList<double> Loads { get; }

    /// <summary>The modelled load above which a reading's error grows no further.</summary>
    public IReadOnlyList<double> Ceilings => field ??= [.. _readings.Zip(Loads, CeilingOf)];

    /// <summary>The plant's catchment over that of its reach.</summary>
    public double AreaShare { get; init; } = 1;

    protected override IEnumerable<double> Values => Loads;

    /// <summary>Leaves out the readings that touch a planned outage.</summary>
    public static MeterTarget Of(int reach, Plant plant, Func<Hour, int> monthOf, IEnumerable<MeteredPower> readings)
    {
        var inService = readings.Where(reading => !plant.HasOutageIn(reading.Hours));
        return new MeterTarget(reach, plant, monthOf, [.. inService]);
    }

    public override Objective CreateObjective(int setCount) => new PowerObjective(this, setCount);

    public override SkillMoments Score(HourlySeries modelM3s)
    {
        var pairs = Enumerable
            .Range(0, Loads.Count)
            .Where(i => !IsHeldBack(_readings[i]))
            .Select(i => new ValuePair(ModelledLoad(Intervals[i], modelM3s), Loads[i]));
        return SkillMoments.Of(pairs.Where(pair => pair.Observed > 0 || pair.Simulated <= MaxLoadOfDryStop));
    }

    public override IReadOnlyList<Observation> Flows(HourlySeries modelM3s) =>
        [
            .. _readings
                .Where(reading => !IsHeldBack(reading))
                .Select(reading => Meter.ToFlow(_curve, reading.Hours, reading.PowerKw))
                .OfType<Observation>()
                .Select(steady => Meter.AllowForVariation(_curve, steady, modelM3s))
                .Select(atPlant => atPlant with { FlowM3s = atPlant.FlowM3s / AreaShare }),
        ];

    /// <summary>
    /// A stop for repairs must not dry the river out, and a plant that is held back gives a lower bound.
    /// </summary>
    private static double CeilingOf(MeteredPower reading, double load) =>
        reading switch
        {
            { PowerKw: <= 0 } => MaxLoadOfDryStop,
            { IsLowerBound: true } => load,
            _ => Meter.FullLoadShare,
        };

    private bool IsHeldBack(MeteredPower reading) =>
        reading.IsLowerBound && reading.PowerKw < Meter.FullLoadShare * Table.CapacityKw;

    private double ModelledLoad(HourRange hours, HourlySeries modelM3s)
    {
        var load = hours.EachHour().Average(hour => Table.At(modelM3s[hour] * AreaShare, hour));
        return Math.Min(load, Meter.FullLoadShare);
    }
}
