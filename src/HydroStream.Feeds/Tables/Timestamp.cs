using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// A date and time as written, before the whole file has settled its zone and whether days come first.
/// </summary>
/// <param name="Year">The full year.</param>
/// <param name="First">The month, unless <paramref name="Unordered"/>.</param>
/// <param name="Second">The day, unless <paramref name="Unordered"/>.</param>
/// <param name="Unordered">Whether day and month stand as written, because the text does not tell their order.</param>
/// <param name="Time">Null for a bare date; may be 24 hours.</param>
/// <param name="Offset">Null when the text names none.</param>
internal readonly record struct Timestamp(
    int Year,
    int First,
    int Second,
    bool Unordered,
    TimeSpan? Time,
    Offset? Offset
)
{
    /// <summary>Whether an unordered date is written with dots, which implies that the day comes first.</summary>
    public bool Dotted { get; init; }

    /// <summary>Returns null for text that is not a date.</summary>
    /// <param name="text">A date, perhaps with a time and an offset.</param>
    /// <param name="numbersToo">
    /// Whether Unix times and spreadsheet day numbers count as dates, as they do under a heading that names a time.
    /// </param>
    public static Timestamp? Parse(string text, bool numbersToo = false) => TimestampParser.Parse(text, numbersToo);

    /// <summary>The local date and time, or null when there is no such date in the given order.</summary>
    public LocalDateTime? Local(DateOrder order)
    {
        var isDayFirst = Unordered && order == DateOrder.DayFirst;
        var month = isDayFirst ? Second : First;
        var day = isDayFirst ? First : Second;
        if (month > UnitFactors.MonthsPerYear || day > DateTime.DaysInMonth(Year, month))
        {
            return null;
        }
        return new LocalDate(Year, month, day).AtMidnight().PlusTicks(Time?.Ticks ?? 0);
    }
}
