using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A gauge to calibrate against: its reach, and what it measured, scaled to that reach's area.</summary>
internal sealed record GaugeTarget(int Reach, IReadOnlyList<Observation> Observations)
    : CalibrationTarget(Reach, [.. Observations.Select(observation => observation.Hours)])
{
    protected override IEnumerable<double> Values => Observations.Select(observation => observation.FlowM3s);

    public override Objective CreateObjective(int setCount) => new FlowObjective(this, setCount);

    public override SkillMoments Score(HourlySeries modelM3s) =>
        SkillMoments.Of(Observations.Select(one => new ValuePair(modelM3s.Mean(one.Hours), one.FlowM3s)));

    public override IReadOnlyList<Observation> Flows(HourlySeries modelM3s) => Observations;
}
