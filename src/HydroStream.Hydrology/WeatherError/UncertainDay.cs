using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.WeatherError;

/// <summary>One day of a weather forecast, which gives each trace its own version of that day.</summary>
/// <param name="leadDay">0 for a run's first day.</param>
/// <param name="error">The error that is to be added.</param>
/// <param name="usual">The usual weather of the day.</param>
/// <param name="draws">The traces' errors.</param>
internal sealed class UncertainDay(int leadDay, LeadError error, UsualDay usual, ErrorDraws draws)
{
    /// <summary>Ensembles are known to have too little spread, so this share of the variance is always added.</summary>
    private const double MinAddedShare = 0.25;

    /// <summary>
    /// Forecasts are scored against observations, whose own error never reaches the river. These shares of the measured
    /// variance of rain, and of the measured deviation of temperature, are taken to be the forecast's.
    /// </summary>
    private const double OwnRainVarianceShare = 0.6;

    private const double OwnTemperatureSpreadShare = 0.85;

    /// <summary>Beyond this, all the rain of a nearly dry day would fall in one trace.</summary>
    private const double MaxRelativeVariance = 6;

    /// <summary>The error of a single run, less what the spread of some members already shows.</summary>
    public static LeadError BeyondSpread(LeadError single, UsualDay usual, IReadOnlyList<DayWeather> members)
    {
        if (members.Count < 2)
        {
            return single;
        }
        var unbiased = members.Select(single.WithoutBias).ToList();
        var expectedMm = members.Average(member => single.Expected(member, usual).RainMmPerDay);
        var rainVariance = single.RainDispersion * usual.RainScaleMmPerDay * expectedMm;
        var temperatureVariance = Math.Pow(single.TemperatureSpread * usual.DeviationC, 2);
        return single.Part(
            MissingShare(unbiased.Select(member => member.RainMmPerDay).Variance(), rainVariance),
            MissingShare(unbiased.Select(member => member.TemperatureC).Variance(), temperatureVariance)
        );
    }

    /// <param name="trace">The trace's number.</param>
    /// <param name="forecast">The day in the trace's weather member.</param>
    public DayChange For(int trace, DayWeather forecast)
    {
        var expected = error.Expected(forecast, usual);
        var rainFactor = RainFactor(draws.Rain(trace, leadDay), expected.RainMmPerDay);
        var deviationC = OwnTemperatureSpreadShare * error.TemperatureSpread * usual.DeviationC;
        var errorC = deviationC * draws.Temperature(trace, leadDay);
        var dampingC = double.IsNaN(forecast.TemperatureC) ? 0 : expected.TemperatureC - forecast.TemperatureC;
        return new DayChange(
            rainFactor * error.RainWeight * error.RainFactor,
            rainFactor * (1 - error.RainWeight) * usual.RainMmPerDay / Hour.PerDay,
            dampingC + errorC
        );
    }

    private static double MissingShare(double shownVariance, double wantedVariance)
    {
        var share = 1 - shownVariance / wantedVariance;
        return double.IsNaN(share) ? 1 : Math.Max(share, MinAddedShare);
    }

    /// <summary>
    /// A gamma-distributed factor, by the approximation of Wilson and Hilferty. Its mean over the traces is exactly 1,
    /// so that the error adds no water.
    /// </summary>
    private double RainFactor(double deviations, double expectedMmPerDay)
    {
        if (expectedMmPerDay <= 0)
        {
            return 1;
        }
        var dispersion = OwnRainVarianceShare * error.RainDispersion;
        var variance = Math.Min(dispersion * usual.RainScaleMmPerDay / expectedMmPerDay, MaxRelativeVariance);
        double Gamma(double z) => Math.Pow(Math.Max(1 - variance / 9 + z * Math.Sqrt(variance) / 3, 0), 3);

        return Gamma(deviations) / draws.Quantiles.Average(Gamma);
    }
}
