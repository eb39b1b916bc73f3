namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// Fits to meters alone. Their misfit has a kink wherever a turbine starts or fills, so it is searched by evolution
/// and not by its slopes. A meter's record is trusted only near the prior, so the search is narrow and short.
/// </summary>
internal static class MeterSearch
{
    /// <summary>The work of one search is counted, not timed, so that every machine finds the same result.</summary>
    private const double UnitHoursPerSearch = 1.2e9;

    private const double StepSize = 0.12;
    private const int MinGenerations = 5;
    private const int MaxGenerations = 100;
    private const int GenerationsOfAnyRecord = 30;
    private const int GenerationsPerYear = 4;

    /// <param name="surface">The cost on the whole basin.</param>
    /// <param name="lumped">A quicker likeness of it, which is searched first where the basin is too large.</param>
    /// <param name="seed">The same seed gives the same result.</param>
    public static double[] Minimise(CostSurface surface, CostSurface? lumped, int seed)
    {
        var search = new CmaEs(surface.PriorPoint, StepSize, new Random(seed).Next());
        var first = AffordableGenerations(surface.Scored) < MostGenerations(surface.Scored) ? lumped : null;
        using var progress = WorkProgress.Of("Calibrating", MostWork(surface) + (first is null ? 0 : MostWork(first)));

        void Search(CostSurface course) =>
            search.Minimise(
                progress.Counting<double[][], double[]>(course.CostsAt, (long)course.Scored.UnitHoursPerRun),
                AffordableGenerations(course.Scored)
            );

        if (first is not null)
        {
            Search(first);
            search.WarmRestart(stepSizeFactor: 3);
        }
        Search(surface);
        return surface.AverageWithPrior(search.Best);
    }

    private static long MostWork(CostSurface surface) =>
        AffordableGenerations(surface.Scored) * (long)surface.Scored.UnitHoursPerRun;

    private static int AffordableGenerations(CalibrationProblem problem)
    {
        var generations = UnitHoursPerSearch / problem.UnitHoursPerRun / CmaEs.Population;
        return (int)Math.Clamp(generations, MinGenerations, MostGenerations(problem));
    }

    private static int MostGenerations(CalibrationProblem problem)
    {
        var years = problem.Targets.Max(target => target.EffectiveYears);
        return Math.Min(GenerationsOfAnyRecord + (int)(GenerationsPerYear * years), MaxGenerations);
    }
}
