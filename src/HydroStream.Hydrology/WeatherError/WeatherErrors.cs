namespace HydroStream.Hydrology.WeatherError;

/// <summary>How a weather forecast errs on each day of its lead.</summary>
/// <param name="Days">From the first day of a run on.</param>
/// <param name="Pairs">The number of the basin's own forecasts that they rest on; 0 for the default.</param>
internal sealed record WeatherErrors(LeadError[] Days, int Pairs)
{
    /// <summary>Beyond the days that were measured, a forecast keeps this share of its weight with each day.</summary>
    private const double WeightKeptPerDay = 0.75;

    /// <summary>
    /// Measured on a year of ECMWF runs for a river in Québec, and smoothed over the leads. The runs are from the TIGGE
    /// archive and the observations from Québec's environment ministry, both by way of HOOPLA (Thiboult and others,
    /// Université Laval). The biases of one model at one place say nothing of another, so they are left out.
    /// </summary>
    public static WeatherErrors Default { get; } =
        new(
            [
                new(RainWeight: 0.98, RainDispersion: 1.0, TemperatureWeight: 0.98, TemperatureSpread: 0.29),
                new(RainWeight: 0.90, RainDispersion: 1.4, TemperatureWeight: 0.96, TemperatureSpread: 0.36),
                new(RainWeight: 0.80, RainDispersion: 1.7, TemperatureWeight: 0.94, TemperatureSpread: 0.44),
                new(RainWeight: 0.68, RainDispersion: 2.0, TemperatureWeight: 0.92, TemperatureSpread: 0.53),
                new(RainWeight: 0.56, RainDispersion: 2.3, TemperatureWeight: 0.88, TemperatureSpread: 0.63),
                new(RainWeight: 0.44, RainDispersion: 2.5, TemperatureWeight: 0.83, TemperatureSpread: 0.73),
                new(RainWeight: 0.32, RainDispersion: 2.7, TemperatureWeight: 0.76, TemperatureSpread: 0.84),
                new(RainWeight: 0.22, RainDispersion: 2.8, TemperatureWeight: 0.67, TemperatureSpread: 0.93),
                new(RainWeight: 0.15, RainDispersion: 2.85, TemperatureWeight: 0.55, TemperatureSpread: 1.0),
                new(RainWeight: 0.10, RainDispersion: 2.85, TemperatureWeight: 0.42, TemperatureSpread: 1.05),
            ],
            Pairs: 0
        );

    /// <param name="leadDay">0 for a run's first day.</param>
    public LeadError On(int leadDay)
    {
        if (leadDay < Days.Length)
        {
            return Days[leadDay];
        }
        var last = Days[^1];
        var kept = Math.Pow(WeightKeptPerDay, leadDay + 1 - Days.Length);
        return last with { RainWeight = kept * last.RainWeight, TemperatureWeight = kept * last.TemperatureWeight };
    }
}
