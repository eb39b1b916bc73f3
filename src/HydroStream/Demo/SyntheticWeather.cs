using HydroStream.Hydrology.Runoff;
using MathNet.Numerics.Distributions;

namespace HydroStream.Demo;

/// <summary>The valley's mean weather in one hour, and its precipitation's gradient from west to east.</summary>
internal readonly record struct WeatherHour(double PrecipitationMm, double TemperatureC, double EastwardGradient);

/// <summary>Generates seasons, fronts, showers and a dry spell each summer from a seed, as far as asked.</summary>
internal sealed class SyntheticWeather(Hour start, Hour now, double meanElevationM)
{
    private readonly List<WeatherHour> _hours = [];
    private readonly Random _random = new(11);
    private double _front;
    private double _shower;
    private double _anomalyC;
    private double _eastwardGradient;

    public WeatherHour this[Hour hour]
    {
        get
        {
            while (_hours.Count <= hour - start)
            {
                _hours.Add(Next(start + _hours.Count));
            }
            return _hours[hour - start];
        }
    }

    /// <summary>Returns a forecast member, whose errors in timing, amount and temperature grow with lead.</summary>
    public Func<Hour, WeatherHour> ForecastMember(Hour run, int member)
    {
        var random = new Random(run.Index * 31 + member);
        var delayPerHour = Normal.Sample(random, mean: 0, stddev: 0.07);
        var wetBias = Normal.Sample(random, mean: 0, stddev: 0.035);
        var warmBiasC = Normal.Sample(random, mean: 0, stddev: 0.15);
        return hour =>
        {
            var leadHours = hour - run;
            var rain = this[hour + (int)(delayPerHour * leadHours)];
            return new WeatherHour(
                rain.PrecipitationMm * Math.Exp(wetBias * Math.Sqrt(leadHours)),
                this[hour].TemperatureC + warmBiasC * Math.Sqrt(leadHours),
                rain.EastwardGradient
            );
        };
    }

    private WeatherHour Next(Hour hour)
    {
        _front = NextAutoregressive(_front, memoryHours: 26);
        _shower = NextAutoregressive(_shower, memoryHours: 2);
        _anomalyC = NextAutoregressive(_anomalyC, memoryHours: 90);
        _eastwardGradient = NextAutoregressive(_eastwardGradient, memoryHours: 12);
        var day = hour.Start.DayOfYear;
        var summer = -Math.Cos(2 * Math.PI * (day - 18) / 365.25);

        // In any season, a mild, wet front comes a few days after the demo starts, to give something to watch.
        var stagedFront = Math.Exp(-Math.Pow((hour - now - 75) / 16.0, 2));

        // The demo starts in a dry spell, so that a low-flow alert is open.
        var isDrySpell = (day is > 205 and < 255 && Math.Abs(hour - now) > 400) || hour - now is > -150 and < 50;
        var wetness = Math.Max(_front, 4 * stagedFront - 2.2) - (isDrySpell ? 2.6 : 0.85);
        var precipitationMm = wetness > 0 ? 1.5 * wetness * Math.Exp(0.55 * _shower) : 0;
        var amplitudeC = precipitationMm > 0 ? 1.5 : 4;
        var hoursAfterWarmest = hour.PlaceIn(Hour.PerDay) - 14;
        var dailySwingC = amplitudeC * Math.Cos(2 * Math.PI * hoursAfterWarmest / Hour.PerDay);
        var usualC = 12.5 + Altitude.WarmingC(0, meanElevationM) + 8.5 * summer + 3 * _anomalyC;
        return new WeatherHour(
            precipitationMm,
            double.Lerp(usualC, Math.Max(usualC, 6), Math.Sqrt(stagedFront)) + dailySwingC,
            0.3 * Math.Tanh(_eastwardGradient)
        );
    }

    /// <summary>Steps a first-order autoregressive process of unit variance by one hour.</summary>
    private double NextAutoregressive(double value, double memoryHours)
    {
        var innovation = Normal.Sample(_random, mean: 0, stddev: Math.Sqrt(1 - Math.Exp(-2 / memoryHours)));
        return value * Math.Exp(-1 / memoryHours) + innovation;
    }
}
