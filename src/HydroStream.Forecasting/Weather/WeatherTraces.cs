using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.WeatherError;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Weather;

/// <summary>The weather of one trace.</summary>
/// <param name="Forcing">What drives the model.</param>
/// <param name="ForecastRainMm">The basin's mean precipitation, as the source forecast it.</param>
internal sealed record TraceWeather(Forcing Forcing, HourlySeries ForecastRainMm);

/// <summary>
/// Turns the coming weather into equally likely traces. Each is a member without its bias, damped towards the usual
/// weather, and given an error of its own. Perfect weather is left as it is.
/// </summary>
internal sealed class WeatherTraces
{
    /// <summary>An ensemble's spread is measured on this many members, which stay in memory.</summary>
    private const int SampledMembers = 10;

    private readonly BasinWeather _weather;
    private readonly FutureWeather _future;
    private readonly List<Member> _sample;

    // This is null where the weather is taken as it is.
    private readonly List<UncertainDay>? _days;

    /// <param name="weather">The basin's weather.</param>
    /// <param name="future">What is forecast.</param>
    /// <param name="errors">How it errs; null to take it as it is.</param>
    /// <param name="usual">The usual weather, if it is known.</param>
    public WeatherTraces(BasinWeather weather, FutureWeather future, WeatherErrors? errors, UsualWeather? usual)
    {
        _weather = weather;
        _future = future;
        var sampled = Enumerable.Range(0, Math.Min(future.MemberCount, SampledMembers));
        _sample = [.. sampled.AsParallel().AsOrdered().Select(number => Read(number, blends: errors is not null))];
        Count = future.MemberCount;
        if (errors is not null && Basis[future.Hours.Start] != (float)WeatherBasis.Perfect)
        {
            Count = ForecastUncertainty.TraceCount(future.MemberCount);
            _days = [.. future.Days.Select((day, index) => Uncertain(day, index, errors, usual))];
        }
    }

    public int Count { get; }

    /// <summary>False where the weather is taken as it is.</summary>
    public bool HasError => _days is not null;

    /// <summary>The <see cref="WeatherBasis"/> of each hour.</summary>
    public HourlySeries Basis => _sample[0].Weather.Basis;

    /// <summary>Each trace may be asked for once.</summary>
    public TraceWeather Take(int trace)
    {
        var number = trace % _future.MemberCount;
        var member = number < _sample.Count ? _sample[number] : Read(number, blends: false);
        var isShared = Count > _future.MemberCount;
        var forcing = isShared ? Copy(member.Weather.Forcing) : member.Weather.Forcing;
        foreach (var (index, day) in (_days ?? []).Index())
        {
            day.For(trace, member.Days[index]).ApplyTo(forcing, _future.Days[index].Hours);
        }
        return new TraceWeather(forcing, member.ForecastRainMm);
    }

    private static Forcing Copy(Forcing forcing) =>
        forcing with
        {
            PrecipitationMm = forcing.PrecipitationMm.Slice(forcing.Range),
            TemperatureC = forcing.TemperatureC.Slice(forcing.Range),
        };

    private UncertainDay Uncertain(LeadDay day, int index, WeatherErrors errors, UsualWeather? usual)
    {
        var usualDay = usual?.At(day.Hours.Start) ?? UsualDay.MeanOf([.. _sample.SelectMany(member => member.Days)]);
        var members = _sample.ConvertAll(member => member.Days[index]);
        var error = UncertainDay.BeyondSpread(errors.On(day.Number), usualDay, members);
        return new UncertainDay(day.Number, error, usualDay, ErrorDraws.For(Count));
    }

    private Member Read(int number, bool blends)
    {
        var joined = _future.ReadMember(number);
        var forecastRainMm = _weather.Means.RainMm(joined.Forcing);
        if (blends && joined.Basis[_future.Hours.Start] != (float)WeatherBasis.Perfect)
        {
            RunBlend.Apply(_weather, _future, joined.Forcing);
        }
        return new Member(joined, forecastRainMm, _weather.Means.On(_future.Days, joined.Forcing));
    }

    private sealed record Member(JoinedWeather Weather, HourlySeries ForecastRainMm, List<DayWeather> Days);
}
