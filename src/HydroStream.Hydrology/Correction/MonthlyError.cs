namespace HydroStream.Hydrology.Correction;

/// <summary>How the model fared in one calendar month of one past year.</summary>
/// <param name="LogModelled">The logarithm of the modelled mean flow.</param>
/// <param name="LogError">The logarithm of measured over modelled mean flow.</param>
/// <param name="EarlierLogError">The same for the weeks before that year's day of issue; NaN if unmeasured.</param>
internal readonly record struct PastMonth(double LogModelled, double LogError, double EarlierLogError);

/// <summary>
/// The model's error in a month's mean flow, as a regression over past years on the modelled flow and on the error
/// before the day of issue. Each term is drawn towards zero, so that a few years correct only a little.
/// </summary>
internal sealed class MonthlyError
{
    /// <summary>The deviation of the log error at a gauge, until its own years have measured it.</summary>
    private const double AssumedDeviation = 0.35;

    /// <summary>The assumed deviation counts as much as this many measured years.</summary>
    private const double AssumedDeviationYears = 1;

    /// <summary>The assumption that there is no bias counts as much as this many measured years.</summary>
    private const double UnbiasedYears = 0.5;

    /// <summary>A slope is expected to lie about this far from zero.</summary>
    private const double SlopeDeviation = 0.4;

    private readonly double _bias;
    private readonly Term _size;
    private readonly Term _persistence;

    public MonthlyError(IReadOnlyList<PastMonth> years)
    {
        var meanError = years.Select(year => year.LogError).DefaultIfEmpty().Average();
        _bias = meanError * years.Count / (years.Count + UnbiasedYears);

        double[] residuals = [.. years.Select(year => year.LogError - meanError)];
        _size = Term.TakeOut([.. years.Select(year => year.LogModelled)], residuals);
        _persistence = Term.TakeOut([.. years.Select(year => year.EarlierLogError)], residuals);

        // What was fitted is itself unsure, and a new year bears that error too.
        var fitted = Math.Min(1 + _size.Freedom + _persistence.Freedom, years.Count);
        Deviation = Math.Sqrt(Variance(residuals, fitted) * (1 + fitted / (years.Count + UnbiasedYears)));
        Years = years.Count;
    }

    public int Years { get; }

    /// <summary>The standard deviation of the log error around the expected one.</summary>
    public double Deviation { get; }

    public double ExpectedLogError(double logModelled, double earlierLogError) =>
        _bias + _size.At(logModelled) + _persistence.At(earlierLogError);

    private static double Variance(double[] residuals, double fitted)
    {
        var squares = residuals.Sum(residual => residual * residual);
        var assumedSquares = AssumedDeviationYears * AssumedDeviation * AssumedDeviation;
        return (squares + assumedSquares) / (residuals.Length - fitted + AssumedDeviationYears);
    }

    /// <summary>A ridge regression on one predictor, which is not carried beyond the values that it has seen.</summary>
    private sealed record Term(double Mean, double Least, double Most, double Slope, double Freedom)
    {
        /// <summary>Fits the residuals, and takes what it explains out of them. A predictor may be NaN.</summary>
        public static Term TakeOut(double[] predictors, double[] residuals)
        {
            var known = predictors.Where(double.IsFinite).DefaultIfEmpty().ToList();
            var mean = known.Average();
            var departures = Array.ConvertAll(predictors, value => double.IsFinite(value) ? value - mean : 0);
            var squares = departures.Sum(departure => departure * departure);
            var products = departures.Zip(residuals, (departure, residual) => departure * residual).Sum();
            var penalty = Variance(residuals, Math.Min(1, residuals.Length)) / (SlopeDeviation * SlopeDeviation);

            // A wetter model must never mean a drier river.
            var slope = Math.Max(products / (squares + penalty), -1);
            for (var i = 0; i < residuals.Length; i++)
            {
                residuals[i] -= slope * departures[i];
            }
            return new Term(mean, known.Min(), known.Max(), slope, Freedom: squares / (squares + penalty));
        }

        public double At(double value) => double.IsNaN(value) ? 0 : Slope * (Math.Clamp(value, Least, Most) - Mean);
    }
}
