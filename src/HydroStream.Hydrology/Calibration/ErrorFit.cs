using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>Learns from a fitted model's own errors how they fade, and how large they remain.</summary>
internal static class ErrorFit
{
    private const int CasesToFade = 250,
        CasesToSpread = 6000,
        CasesPerClass = 150,
        LeastCases = 40;

    private static readonly int[] Ages = [1, 3, 6, 12, 24, 48, 72, 120, 168, 240, 360];

    /// <returns>No error model when the record is too short to give one.</returns>
    public static (Fade Fade, ErrorModel? Errors) Of(
        IReadOnlyList<Observation> observations,
        HourlySeries modelM3s,
        int seed
    )
    {
        var byAge = Ages.Select(age => Cases(observations, modelM3s, age))
            .Where(cases => cases.Count >= LeastCases)
            .ToList();
        if (byAge.Count == 0)
        {
            return (new(), null);
        }

        // Errors of square roots, so that a few floods do not settle what holds at every flow.
        var samples = byAge.SelectMany(cases => Thinned(cases, CasesToFade)).ToArray();
        static Fade At(double[] x) => new(x[0], 2 * Math.Pow(50, x[1]), 48 * Math.Pow(15, x[2]), 2 * x[3]);
        double Cost(Fade fade) =>
            samples.Average(sample => Math.Abs(Math.Sqrt(sample.Forecast(fade)) - Math.Sqrt(sample.ObservedM3s)));
        var unit = Cost(new());
        var fitted = At(
            new Evolution([0.3, 0.6, 0.6, 0.3], 0.2, seed)
                .Minimise(points => [.. points.AsParallel().AsOrdered().Select(point => Cost(At(point)) / unit)], 15)
                .Best
        );

        var classes = Math.Clamp(byAge.Min(cases => cases.Count) / CasesPerClass, 1, 4);
        double[] flowsM3s = [.. byAge[0].Select(sample => sample.Forecast(fitted)).Order()];
        double[][] Quantiles(List<Case> cases)
        {
            var errors = Thinned(cases, CasesToSpread)
                .Select(sample => (Forecast: sample.Forecast(fitted), sample.ObservedM3s))
                .OrderBy(pair => pair.Forecast)
                .Select(pair => (float)Math.Log(Math.Clamp(pair.ObservedM3s / pair.Forecast, 0.01, 100)))
                .ToArray();
            return
            [
                .. Enumerable
                    .Range(0, classes)
                    .Select(c =>
                        errors[(c * errors.Length / classes)..((c + 1) * errors.Length / classes)].Order().ToArray()
                    )
                    .Select(sorted =>
                        Enumerable
                            .Range(0, ErrorModel.Levels)
                            .Select(level => Math.Round(Band.Quantile(sorted, ErrorModel.Probability(level)), 4))
                            .ToArray()
                    ),
            ];
        }
        var spreads = byAge.ConvertAll(Quantiles);

        // A daily mean does not pin its last hour, and the first day's error is that of all its hours together. So the
        // spread at age 0 continues the line of the first two ages, about a median of zero.
        var back = byAge.Count > 1 ? byAge[0][0].AgeHours / (byAge[1][0].AgeHours - byAge[0][0].AgeHours) : 0;
        double[] AtOnce(double[] first, double[] second)
        {
            double[] line = [.. first.Zip(second, (a, b) => a - back * (b - a)).Order()];
            return Array.ConvertAll(line, error => Math.Round(error - line[ErrorModel.Levels / 2], 4));
        }
        return (
            fitted,
            new(
                [0, .. byAge.Select(cases => cases[0].AgeHours)],
                [.. Enumerable.Range(0, classes).Select(c => flowsM3s[(2 * c + 1) * flowsM3s.Length / (2 * classes)])],
                [
                    [.. spreads[0].Zip(spreads[Math.Min(1, spreads.Count - 1)], AtOnce)],
                    .. spreads,
                ]
            )
        );
    }

    private static IEnumerable<Case> Thinned(List<Case> cases, int most) =>
        cases.Count <= most ? cases : Enumerable.Range(0, most).Select(i => cases[(int)((long)i * cases.Count / most)]);

    /// <summary>Each observation paired with the one that ends so many hours later. The age is that of the later one's middle.</summary>
    private static List<Case> Cases(IReadOnlyList<Observation> observations, HourlySeries modelM3s, int hours)
    {
        var (cases, later) = (new List<Case>(), 0);
        foreach (var first in observations)
        {
            while (later < observations.Count && observations[later].Hours.End < first.Hours.End + hours)
            {
                later++;
            }
            if (
                later < observations.Count
                && observations[later] is { AtLeast: false } target
                && target.Hours.End == first.Hours.End + hours
                && Fade.LogRatio(first, modelM3s) is var logRatio
                && !double.IsNaN(logRatio)
                && modelM3s.Mean(target.Hours) is > 0 and var meanM3s
            )
            {
                cases.Add(
                    new(
                        logRatio,
                        hours - (target.Hours.Length - 1) / 2.0,
                        meanM3s / modelM3s[first.Hours.End - 1],
                        meanM3s,
                        target.FlowM3s
                    )
                );
            }
        }
        return cases;
    }

    private readonly record struct Case(
        double LogRatio,
        double AgeHours,
        double Rise,
        double ModelM3s,
        double ObservedM3s
    )
    {
        public double Forecast(Fade fade) => ModelM3s * Math.Exp(fade.Remaining(LogRatio, AgeHours, Rise));
    }
}
