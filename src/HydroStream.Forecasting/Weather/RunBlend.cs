using System.Numerics.Tensors;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Forecasting.Weather;

/// <summary>
/// Mixes yesterday's run into a single run's rain. Where the two disagree about a storm's day, their mean is nearer to
/// the truth than either. An ensemble needs no such help.
/// </summary>
internal static class RunBlend
{
    /// <summary>The weight of yesterday's run from the second day of the lead on.</summary>
    private const float EarlierWeight = 0.35f;

    private const int MaxHoursBetweenRuns = 2 * Hour.PerDay;

    /// <summary>Changes the forcing of <paramref name="future"/> in place.</summary>
    public static void Apply(BasinWeather weather, FutureWeather future, Forcing forcing)
    {
        if (future is not { MemberCount: 1, Run: { } run })
        {
            return;
        }
        var later = future.Hours with { Start = Hour.Max(future.Hours.Start, run + Hour.PerDay) };
        var earlier = later.IsEmpty ? null : weather.AsPublishedBy(future.Hours.Start - Hour.PerDay, later);
        if (earlier is null || earlier.Run == run || !(run - earlier.Run <= MaxHoursBetweenRuns))
        {
            return;
        }
        var earlierMm = earlier.ReadMember(0).Forcing.PrecipitationMm;
        foreach (var hour in earlier.Hours.EachHour().Where(earlierMm.Has))
        {
            var rainMm = forcing.PrecipitationMm.Row(hour);
            TensorPrimitives.Lerp(rainMm, earlierMm.Row(hour), EarlierWeight, rainMm);
        }
    }
}
