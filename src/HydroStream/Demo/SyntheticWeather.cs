using HydroStream.Hydrology.Runoff;
using MathNet.Numerics.Distributions;

namespace HydroStream.Demo;

/// <summary>The valley's mean weather in one hour, and how its rain leans from west to east.</summary>
internal readonly record struct WeatherHour(double PrecipitationMm, double TemperatureC, double Lean);

/// <summary>Seasons, fronts, showers and a long dry spell each summer, from a seed; it goes on as far as it is asked.</summary>
internal sealed class SyntheticWeather(Hour start, Hour now, double meanElevationM)
{
    private readonly List<WeatherHour> _hours = [];
    private readonly Random _random = new(11);
    private double _front,
        _shower,
        _anomalyC,
        _lean;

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

    /// <summary>What a forecaster would have said: ever further off in timing, amount and warmth.</summary>
    public Func<Hour, WeatherHour> Foreseen(Hour run, int member)
    {
        var random = new Random(run.Index * 31 + member);
        var (late, wetter, warmer) = (
            Normal.Sample(random, 0, 0.07),
            Normal.Sample(random, 0, 0.035),
            Normal.Sample(random, 0, 0.15)
        );
        return hour =>
        {
            var lead = hour - run;
            var rain = this[hour + (int)(late * lead)];
            return new(
                rain.PrecipitationMm * Math.Exp(wetter * Math.Sqrt(lead)),
                this[hour].TemperatureC + warmer * Math.Sqrt(lead),
                rain.Lean
            );
        };
    }

    private WeatherHour Next(Hour hour)
    {
        double Wander(double value, double memoryHours) =>
            value * Math.Exp(-1 / memoryHours) + Normal.Sample(_random, 0, Math.Sqrt(1 - Math.Exp(-2 / memoryHours)));

        (_front, _shower, _anomalyC, _lean) = (
            Wander(_front, 26),
            Wander(_shower, 2),
            Wander(_anomalyC, 90),
            Wander(_lean, 12)
        );
        var day = hour.Start.DayOfYear;
        var summer = -Math.Cos(2 * Math.PI * (day - 18) / 365.25);

        // Whatever the season, a mild, wet front is due a few days after the demo starts, so that there is something to watch.
        var due = Math.Exp(-Math.Pow((hour - now - 75) / 16.0, 2));
        var drySpell = day is > 205 and < 255 && Math.Abs(hour - now) > 400;
        var wetness = Math.Max(_front, 4 * due - 2.2) - (drySpell ? 2.6 : 0.85);
        var precipitationMm = wetness > 0 ? 1.5 * wetness * Math.Exp(0.55 * _shower) : 0;
        var dailySwingC = (precipitationMm > 0 ? 1.5 : 4) * Math.Cos(2 * Math.PI * (hour.PlaceIn(24) - 14) / 24);
        var usualC = 12.5 + Altitude.WarmingC(0, meanElevationM) + 8.5 * summer + 3 * _anomalyC;
        return new(
            precipitationMm,
            double.Lerp(usualC, Math.Max(usualC, 6), Math.Sqrt(due)) + dailySwingC,
            0.3 * Math.Tanh(_lean)
        );
    }
}
