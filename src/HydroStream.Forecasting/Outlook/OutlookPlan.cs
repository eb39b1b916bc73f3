using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Forecasting.Outlook;

/// <summary>The months that an outlook covers, and the past years whose weather it runs.</summary>
internal sealed class OutlookPlan
{
    public const int MonthCount = 6;

    /// <summary>With fewer years the band misses the wet and dry ones, and the outlook says so.</summary>
    public const int SoundYears = 10;

    private const int LeastYears = 2;
    private const int MostYears = 30;
    private const int MostDaysWithoutWeather = 60;

    private readonly LocalCalendar _calendar;
    private readonly LocalDate _firstMonth;
    private readonly GuessedHours _guessed;

    /// <param name="calendar">The local calendar.</param>
    /// <param name="now">Any hour of the day of issue.</param>
    /// <param name="history">The hours that have weather. None from the day of issue on is used.</param>
    /// <param name="guessed">The hours whose modelled flow is a guess.</param>
    public OutlookPlan(LocalCalendar calendar, Hour now, HourRange history, GuessedHours guessed)
    {
        var today = calendar.TimeOf(now).Date;
        _calendar = calendar;
        _firstMonth = today.Day == 1 ? today : today.With(DateAdjusters.StartOfMonth).PlusMonths(1);
        Issued = calendar.Days(today).Start;
        Months = [.. Enumerable.Range(0, MonthCount).Select(month => MonthIn(month, yearsBack: 0))];
        Hours = new HourRange(Hour.Min(Issued, history.End), Months[^1].End);
        Past = history with { End = Hours.Start };
        _guessed = guessed;
        YearsBack =
        [
            .. Enumerable
                .Range(1, Past.Length / Hour.PerYear + 1)
                .Where(years => IsKnown(Earlier(Hours, years)))
                .Take(MostYears),
        ];
    }

    /// <summary>The start of the local day of issue.</summary>
    public Hour Issued { get; }

    /// <summary>The whole months that lie ahead at the start of that day.</summary>
    public IReadOnlyList<HourRange> Months { get; }

    /// <summary>The hours to run: from the day of issue, or from the end of the weather if that is earlier.</summary>
    public HourRange Hours { get; }

    /// <summary>The record before those hours.</summary>
    public HourRange Past { get; }

    /// <summary>The years that have weather for the whole season, counted back from this one.</summary>
    public IReadOnlyList<int> YearsBack { get; }

    /// <summary>Whether the snow and soil that it starts from rest on a long gap in the weather.</summary>
    public bool StartsFromGuess => _guessed.Overlaps(LastDays(1));

    /// <summary>Why no outlook can be made; null if one can.</summary>
    public string? Obstacle
    {
        get
        {
            if (Issued - Hours.Start > MostDaysWithoutWeather * Hour.PerDay)
            {
                return $"its weather ends at {Hours.Start}, so today's snow and soil are unknown. "
                    + "Add later weather, or use `run --until`";
            }
            return YearsBack.Count < LeastYears
                ? $"it takes the weather of this season in at least {LeastYears} past years, without long gaps, "
                    + $"and the record has {YearsBack.Count}. Add earlier weather; with under ten years it is rough"
                : null;
        }
    }

    public static OutlookPlan Of(Basin basin, FlowProgress flow)
    {
        var guessed = GuessedHours.Of(flow.LongGaps ?? [], flow.History, flow.SpunUp, basin.Settings.Model);
        return new OutlookPlan(basin.Calendar, flow.AsOf, flow.History, guessed);
    }

    /// <summary>As many hours, from the same date of an earlier year.</summary>
    public static HourRange Earlier(HourRange hours, int yearsBack) =>
        HourRange.From(Hour.Containing(hours.Start.Start.AddYears(-yearsBack)), hours.Length);

    /// <summary>One of the outlook's months, counted from 0, in an earlier year.</summary>
    public HourRange MonthIn(int month, int yearsBack)
    {
        var first = _firstMonth.PlusMonths(month).PlusYears(-yearsBack);
        return _calendar.Days(first, first.With(DateAdjusters.EndOfMonth).Day);
    }

    /// <summary>The days just before the outlook starts.</summary>
    public HourRange LastDays(int count) => new(Hours.Start - count * Hour.PerDay, Hours.Start);

    /// <summary>Whether some hours lie within the record, and their modelled flow is no guess.</summary>
    public bool IsKnown(HourRange hours) => Past.Intersect(hours) == hours && !_guessed.Overlaps(hours);
}
