using MathNet.Numerics.Statistics;

namespace HydroStream.Training;

/// <summary>The medians of some rivers' scores.</summary>
/// <param name="Rivers">Their number.</param>
/// <param name="Nse">The median NSE of daily flow.</param>
/// <param name="Kge">The median KGE of daily flow.</param>
/// <param name="EnergyError">The median of <see cref="RiverRun.EnergyError"/>.</param>
/// <param name="BelowZero">How many have an NSE below zero.</param>
internal sealed record SkillSummary(int Rivers, double Nse, double Kge, double EnergyError, int BelowZero)
{
    public static SkillSummary Of(IReadOnlyList<RiverRun> runs)
    {
        var skills = runs.Select(run => run.Skill).ToList();
        return new SkillSummary(
            runs.Count,
            skills.Select(skill => skill.Nse).Median(),
            skills.Select(skill => skill.Kge).Median(),
            runs.Select(run => run.EnergyError).Where(double.IsFinite).Median(),
            skills.Count(skill => skill.Nse < 0)
        );
    }

    public override string ToString() =>
        $"NSE {Nse:0.000}, KGE {Kge:0.000}, energy error {100 * EnergyError:0.0} %, {BelowZero} of {Rivers} below zero";
}
