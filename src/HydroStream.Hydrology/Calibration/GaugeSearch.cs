namespace HydroStream.Hydrology.Calibration;

/// <summary>
/// Fits to gauges by a race of descents. The misfit has several hollows, so descents set out from several places, and
/// after each round the worse half drops out.
/// </summary>
internal static class GaugeSearch
{
    /// <summary>The work of one descent is counted, not timed, so that every machine finds the same result.</summary>
    private const double UnitHoursPerDescent = 2e8;

    /// <summary>About this many parameter sets are run for each step.</summary>
    private const int RunsPerStep = 32;

    /// <summary>The first rounds are run on this much of the record, until only the finalists are left.</summary>
    private const int HeatYears = 4;

    private const int Finalists = 2;
    private const int StepsPerRound = 3;
    private const int MinSteps = 4;
    private const int MaxSteps = 40;

    /// <param name="surface">The cost on the whole basin.</param>
    /// <param name="lumped">A quicker likeness of it, on which the race is run.</param>
    /// <param name="starts">The points from which descents set out.</param>
    public static double[] Minimise(CostSurface surface, CostSurface? lumped, IEnumerable<double[]> starts)
    {
        var course = lumped ?? surface;
        var heats = course.OnLastYears(HeatYears);
        var racing = starts.ToList();

        // The rounds of the heats have all starts, then half of them, and so on. A descent may converge sooner.
        var mostWork =
            1.5 * racing.Count * StepsPerRound * WorkOfStep(heats)
            + (Finalists * StepsPerRound + AffordableSteps(course)) * WorkOfStep(course)
            + (lumped is null ? 0 : AffordableSteps(surface) * WorkOfStep(surface));
        using var progress = WorkProgress.Of("Calibrating", (long)mostWork);

        var finalists = Race(heats, racing, Finalists, progress);
        var winner = Race(course, finalists.Select(finalist => finalist.Point), survivors: 1, progress)[0];
        Descend(winner, course, AffordableSteps(course), progress);
        if (lumped is not null)
        {
            winner = new Descent(winner.Point);
            Descend(winner, surface, AffordableSteps(surface), progress);
        }
        return winner.Point;
    }

    private static List<Descent> Race(
        CostSurface course,
        IEnumerable<double[]> starts,
        int survivors,
        WorkProgress progress
    )
    {
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = course.Scored.MaxThreads,
            CancellationToken = course.Cancellation,
        };
        var racing = starts.Select(start => new Descent(start)).ToList();
        while (racing.Count > survivors)
        {
            Parallel.ForEach(racing, options, one => Descend(one, course, StepsPerRound, progress));
            racing = [.. racing.OrderBy(one => one.Cost).Take(Math.Max(racing.Count / 2, survivors))];
        }
        return racing;
    }

    private static void Descend(Descent descent, CostSurface surface, int steps, WorkProgress progress) =>
        descent.Minimise(
            surface.ShapeAt,
            progress.Counting<double[][], double[]>(surface.CostsAt, WorkOfStep(surface)),
            steps
        );

    private static long WorkOfStep(CostSurface surface) => (long)surface.Scored.UnitHoursPerRun;

    private static int AffordableSteps(CostSurface surface) =>
        (int)Math.Clamp(UnitHoursPerDescent / surface.Scored.UnitHoursPerRun / RunsPerStep, MinSteps, MaxSteps);
}
