namespace HydroStream.Hydrology.WeatherError;

/// <summary>
/// Refines the default errors by a basin's own past forecasts. Each figure is a mean of the default and the measured
/// value, in which the default counts as a fixed number of days.
/// </summary>
internal static class WeatherErrorFit
{
    /// <summary>A lead with fewer pairs than this keeps the default, and so is corrected for no bias.</summary>
    public const int MinPairs = 30;

    /// <summary>A day's rain errs by about its mean, and a model's total by some 15 %: (1 / 0.15)² days.</summary>
    private const double RainBiasPriorDays = 40;

    /// <summary>A wrong height shows within days.</summary>
    private const double WarmingPriorDays = 5;

    private const double SpreadPriorDays = 90;
    private const double MaxRainFactor = 3;

    public static WeatherErrors Fit(IEnumerable<ForecastPair> pairs)
    {
        var byLead = pairs.ToLookup(pair => pair.LeadDay);
        LeadError Refine(LeadError assumed, int leadDay)
        {
            List<ForecastPair> own = [.. byLead[leadDay]];
            if (own.Count < MinPairs)
            {
                return assumed;
            }

            // A bias changes slowly with the lead, so the neighbouring leads help to measure it.
            List<ForecastPair> near = [.. own, .. own, .. byLead[leadDay - 1], .. byLead[leadDay + 1]];
            var unbiased = assumed with
            {
                RainFactor = RainFactor(near, days: own.Count),
                WarmingC = WarmingC(near, days: own.Count(pair => pair.HasTemperature)),
            };
            return RefineSpread(unbiased, own, SpreadPriorDays);
        }

        var count = byLead.Select(lead => lead.Count()).DefaultIfEmpty().Max();
        return new WeatherErrors([.. WeatherErrors.Default.Days.Select(Refine)], count < MinPairs ? 0 : count);
    }

    /// <summary>Measures the weights, and then the errors that remain with them.</summary>
    /// <param name="assumed">The biases, and the figures from which the measurement starts.</param>
    /// <param name="pairs">The pairs of one lead.</param>
    /// <param name="priorDays">The weight of those figures.</param>
    public static LeadError RefineSpread(LeadError assumed, List<ForecastPair> pairs, double priorDays)
    {
        var withTemperature = pairs.FindAll(pair => pair.HasTemperature);
        double Blend(double prior, double measured, int days) =>
            double.IsFinite(measured) && days >= MinPairs
                ? double.Lerp(prior, measured, days / (days + priorDays))
                : prior;

        var rainWeight = Slope(
            pairs,
            pair => assumed.WithoutBias(pair.Forecast).RainMmPerDay - pair.Usual.RainMmPerDay,
            pair => pair.Observed.RainMmPerDay - pair.Usual.RainMmPerDay
        );
        var temperatureWeight = Slope(
            withTemperature,
            pair => assumed.WithoutBias(pair.Forecast).TemperatureC - pair.Usual.TemperatureC,
            pair => pair.Observed.TemperatureC - pair.Usual.TemperatureC
        );
        var weighted = assumed with
        {
            RainWeight = Blend(assumed.RainWeight, rainWeight, pairs.Count),
            TemperatureWeight = Blend(assumed.TemperatureWeight, temperatureWeight, withTemperature.Count),
        };
        return weighted with
        {
            RainDispersion = Blend(assumed.RainDispersion, RainDispersion(weighted, pairs), pairs.Count),
            TemperatureSpread = Blend(
                assumed.TemperatureSpread,
                TemperatureSpread(weighted, withTemperature),
                withTemperature.Count
            ),
        };
    }

    private static double RainFactor(List<ForecastPair> pairs, int days)
    {
        var priorMm = RainBiasPriorDays * pairs.Average(pair => pair.Usual.RainScaleMmPerDay);
        var observedMm = days * pairs.Average(pair => pair.Observed.RainMmPerDay);
        var forecastMm = days * pairs.Average(pair => pair.Forecast.RainMmPerDay);
        return Math.Clamp((observedMm + priorMm) / (forecastMm + priorMm), 1 / MaxRainFactor, MaxRainFactor);
    }

    private static double WarmingC(List<ForecastPair> pairs, int days)
    {
        if (days < MinPairs)
        {
            return 0;
        }
        var meanC = pairs
            .Where(pair => pair.HasTemperature)
            .Average(pair => pair.Observed.TemperatureC - pair.Forecast.TemperatureC);
        return meanC * days / (days + WarmingPriorDays);
    }

    /// <summary>The least-squares slope through the origin, held between 0 and 1; NaN if x never varies.</summary>
    private static double Slope(List<ForecastPair> pairs, Func<ForecastPair, double> x, Func<ForecastPair, double> y) =>
        Math.Clamp(pairs.Sum(pair => x(pair) * y(pair)) / pairs.Sum(pair => x(pair) * x(pair)), 0, 1);

    private static double RainDispersion(LeadError error, List<ForecastPair> pairs)
    {
        double ExpectedMm(ForecastPair pair) => error.Expected(pair.Forecast, pair.Usual).RainMmPerDay;

        return pairs.Sum(pair => Math.Pow(pair.Observed.RainMmPerDay - ExpectedMm(pair), 2))
            / pairs.Sum(pair => pair.Usual.RainScaleMmPerDay * ExpectedMm(pair));
    }

    private static double TemperatureSpread(LeadError error, List<ForecastPair> pairs)
    {
        double ErrorC(ForecastPair pair) =>
            pair.Observed.TemperatureC - error.Expected(pair.Forecast, pair.Usual).TemperatureC;

        return Math.Sqrt(
            pairs.Sum(pair => Math.Pow(ErrorC(pair), 2)) / pairs.Sum(pair => Math.Pow(pair.Usual.DeviationC, 2))
        );
    }
}
