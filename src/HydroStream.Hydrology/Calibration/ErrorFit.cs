using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>What a gauge's record shows about the errors of a calibrated model.</summary>
/// <param name="Decay">How an error that the gauge has measured decays.</param>
/// <param name="Errors">The errors that remain after correction; null when the record is too short to tell.</param>
internal sealed record ErrorFitResult(ErrorDecay Decay, ErrorModel? Errors);

/// <summary>
/// Learns from a calibrated model's past errors at a gauge how quickly an error decays, and how large the errors of a
/// corrected forecast are at each lead time.
/// </summary>
internal static class ErrorFit
{
    /// <summary>A lead time with fewer cases than this is left out.</summary>
    private const int MinCasesPerLead = 40;

    private const int MaxCasesPerLeadForDecay = 400;
    private const int MaxCasesPerLeadForQuantiles = 6000;
    private const int MinCasesPerFlowClass = 150;
    private const int MaxFlowClasses = 4;
    private const int SearchGenerations = 15;
    private const int QuantileDecimals = 4;
    private const double MinErrorRatio = 0.01;
    private const double MaxErrorRatio = 100;

    private static readonly int[] LeadHours = [1, 3, 6, 12, 24, 48, 72, 120, 168, 240, 360];

    public static ErrorFitResult Fit(IReadOnlyList<Observation> observations, HourlySeries modelM3s, int seed)
    {
        var casesByLead = LeadHours
            .Select(leadHours => ForecastCase.FindAll(observations, modelM3s, leadHours))
            .Where(cases => cases.Count >= MinCasesPerLead)
            .ToList();
        if (casesByLead.Count == 0)
        {
            return new ErrorFitResult(new ErrorDecay(), Errors: null);
        }

        var decay = FitDecay(casesByLead, seed);
        return new ErrorFitResult(decay, FitErrorModel(casesByLead, decay));
    }

    private static ErrorDecay FitDecay(List<List<ForecastCase>> casesByLead, int seed)
    {
        var cases = casesByLead.SelectMany(ofLead => SampleEvenly(ofLead, MaxCasesPerLeadForDecay)).ToArray();
        var defaultError = MeanError(cases, new ErrorDecay());

        double RelativeError(double[] point) => MeanError(cases, DecayAt(point)) / defaultError;

        var search = new CmaEs(start: [0.3, 0.6, 0.6, 0.3, 0.3, 0.5], stepSize: 0.2, seed);
        search.Minimise(points => [.. points.AsParallel().AsOrdered().Select(RelativeError)], SearchGenerations);
        return DecayAt(search.Best);
    }

    /// <summary>
    /// Maps a point of the unit cube to a decay. The fast time constant runs from 2 to 100 hours, the slow one from 48
    /// to 720 hours, the dilution from 0 to 2, and the drift's time constant from 2 to 48 hours.
    /// </summary>
    private static ErrorDecay DecayAt(double[] point) =>
        new(
            FastShare: point[0],
            FastHours: 2 * Math.Pow(50, point[1]),
            SlowHours: 48 * Math.Pow(15, point[2]),
            Dilution: 2 * point[3]
        )
        {
            DriftShare = point[4],
            DriftHours = 2 * Math.Pow(24, point[5]),
        };

    /// <summary>Compares square roots of flow, so that a few floods do not decide what holds at every flow.</summary>
    private static double MeanError(ForecastCase[] cases, ErrorDecay decay) =>
        cases.Average(one => Math.Abs(Math.Sqrt(one.CorrectedM3s(decay)) - Math.Sqrt(one.ObservedM3s)));

    private static ErrorModel FitErrorModel(List<List<ForecastCase>> casesByLead, ErrorDecay decay)
    {
        var fewestCases = casesByLead.Min(cases => cases.Count);
        var classCount = Math.Clamp(fewestCases / MinCasesPerFlowClass, 1, MaxFlowClasses);
        double[] agesHours = [.. casesByLead.Select(cases => cases[0].AgeHours)];
        var quantilesByAge = casesByLead.ConvertAll(cases => QuantilesByFlowClass(cases, decay, classCount));

        return new ErrorModel(
            AgesHours: [0, .. agesHours],
            FlowsM3s: MiddleFlowsM3s(casesByLead[0], decay, classCount),
            LogErrors: [QuantilesAtAgeZero(agesHours, quantilesByAge), .. quantilesByAge]
        );
    }

    /// <summary>The median forecast of each flow class. The classes hold equal numbers of cases.</summary>
    private static double[] MiddleFlowsM3s(List<ForecastCase> cases, ErrorDecay decay, int classCount)
    {
        double[] sortedM3s = [.. cases.Select(one => one.CorrectedM3s(decay)).Order()];
        var middlesM3s = new double[classCount];
        for (var flowClass = 0; flowClass < classCount; flowClass++)
        {
            middlesM3s[flowClass] = sortedM3s[(2 * flowClass + 1) * sortedM3s.Length / (2 * classCount)];
        }
        return middlesM3s;
    }

    /// <summary>The quantiles of log(observed / forecast) at one lead time, by flow class and then by level.</summary>
    private static double[][] QuantilesByFlowClass(List<ForecastCase> cases, ErrorDecay decay, int classCount)
    {
        var errorsByRisingFlow = SampleEvenly(cases, MaxCasesPerLeadForQuantiles)
            .OrderBy(one => one.CorrectedM3s(decay))
            .Select(one => LogError(one, decay))
            .ToArray();

        var quantiles = new double[classCount][];
        for (var flowClass = 0; flowClass < classCount; flowClass++)
        {
            var start = flowClass * errorsByRisingFlow.Length / classCount;
            var end = (flowClass + 1) * errorsByRisingFlow.Length / classCount;
            quantiles[flowClass] = Quantiles(errorsByRisingFlow[start..end]);
        }
        return quantiles;
    }

    private static float LogError(ForecastCase forecast, ErrorDecay decay)
    {
        var ratio = forecast.ObservedM3s / forecast.CorrectedM3s(decay);
        return (float)Math.Log(Math.Clamp(ratio, MinErrorRatio, MaxErrorRatio));
    }

    private static double[] Quantiles(float[] errors)
    {
        float[] sorted = [.. errors.Order()];
        var quantiles = new double[ErrorModel.Levels];
        for (var level = 0; level < quantiles.Length; level++)
        {
            quantiles[level] = Math.Round(Band.Quantile(sorted, ErrorModel.Probability(level)), QuantileDecimals);
        }
        return quantiles;
    }

    /// <summary>
    /// The error at age zero cannot be measured: a daily mean does not fix the flow of its last hour, and the first
    /// day's error is that of all its hours together. So the quantiles of the first two ages are extrapolated in a
    /// straight line to age zero, and shifted to a median of zero.
    /// </summary>
    private static double[][] QuantilesAtAgeZero(double[] agesHours, List<double[][]> quantilesByAge)
    {
        var hasSecondAge = agesHours.Length > 1;
        var first = quantilesByAge[0];
        var second = hasSecondAge ? quantilesByAge[1] : first;
        var stepsBack = hasSecondAge ? agesHours[0] / (agesHours[1] - agesHours[0]) : 0;

        var quantiles = new double[first.Length][];
        for (var flowClass = 0; flowClass < quantiles.Length; flowClass++)
        {
            var extrapolated = first[flowClass]
                .Zip(second[flowClass], (atFirst, atSecond) => atFirst - stepsBack * (atSecond - atFirst))
                .Order()
                .ToArray();
            var median = extrapolated[ErrorModel.Levels / 2];
            quantiles[flowClass] = Array.ConvertAll(extrapolated, error =>
                Math.Round(error - median, QuantileDecimals)
            );
        }
        return quantiles;
    }

    private static IEnumerable<ForecastCase> SampleEvenly(List<ForecastCase> cases, int maxCount)
    {
        if (cases.Count <= maxCount)
        {
            return cases;
        }
        return Enumerable.Range(0, maxCount).Select(i => cases[(int)((long)i * cases.Count / maxCount)]);
    }
}
