namespace HydroStream.Forecasting.Weather;

/// <summary>The coming weather, as the sources give it.</summary>
/// <param name="Hours">The hours that it covers.</param>
/// <param name="Run">The start of the run that gives its precipitation; null for a plain table.</param>
/// <param name="MemberCount">1, or the size of the ensemble.</param>
/// <param name="ReadMember">
/// Reads a member from the store. None is kept, so that only the members being run take memory.
/// </param>
internal sealed record FutureWeather(HourRange Hours, Hour? Run, int MemberCount, Func<int, JoinedWeather> ReadMember)
{
    /// <summary>Its hours, cut into the days of its lead. The first and last may be parts of a day.</summary>
    public IReadOnlyList<LeadDay> Days => field ??= CutIntoDays();

    private List<LeadDay> CutIntoDays()
    {
        var origin = Run ?? Hours.Start;
        var days = new List<LeadDay>();
        for (var number = (Hours.Start - origin) / Hour.PerDay; origin + number * Hour.PerDay < Hours.End; number++)
        {
            days.Add(new LeadDay(number, HourRange.From(origin + number * Hour.PerDay, Hour.PerDay).Intersect(Hours)));
        }
        return days;
    }
}
