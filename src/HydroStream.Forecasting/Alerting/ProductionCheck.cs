using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Production;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Checks whether a plant's meter shows it making less than its water would give.</summary>
internal sealed class ProductionCheck(Session snapshot, Basin basin, ConditionSettings when, SiteSettings site)
{
    /// <summary>
    /// A meter's file may come once a day, so a fault that is already over is still told this long after.
    /// </summary>
    private const int LateNewsHours = 26;

    /// <summary>A plant that comes back for less than this is still in the same fault.</summary>
    private const int ShortestComebackHours = 3;

    private double Share => when.Underproducing ?? 1;

    public Finding Run(AlertTracker tracker, Hour now)
    {
        var subject = new AlertSubject(
            site.Id,
            site.Name ?? site.Id,
            AlertKind.Underproduction,
            $"output at least {100 * Share:0.#} % below the available power"
        );
        var hours = new PlantProduction(snapshot, basin, site).Recent(now);
        if (hours is not [.., var last])
        {
            // A meter that falls silent ends no alert.
            return new Finding(subject, Period: null, now) { IsInconclusive = true };
        }
        var meteredUntil = last.Time + 1;
        var period = tracker.OpenAlert is { } open
            ? Continue(open.Last.Period, hours)
            : FindNew(tracker, hours, meteredUntil);
        return new Finding(
            subject,
            period is { } found ? Describe(found, hours, meteredUntil, now, tracker) : null,
            now
        );
    }

    private bool IsShort(ProductionHour hour) => hour.IsFault && hour.MeteredKw <= (1 - Share) * hour.AvailableKw;

    private static List<HourRange> RunsOf(List<ProductionHour> hours, Func<ProductionHour, bool> holds) =>
        HourRange.Join(hours.Where(holds).Select(hour => HourRange.From(hour.Time, hours: 1)), ShortestComebackHours);

    /// <summary>The earliest fault that has lasted long enough and has not been told.</summary>
    private HourRange? FindNew(AlertTracker tracker, List<ProductionHour> hours, Hour meteredUntil)
    {
        var untold = hours.FindAll(hour => hour.Time >= tracker.PreviousAlertEnd);
        bool IsNews(HourRange run) =>
            meteredUntil - run.End <= LateNewsHours
            && untold.Count(hour => run.Contains(hour.Time) && IsShort(hour)) >= when.For.TotalHours;

        return RunsOf(untold, IsShort).Where(IsNews).Cast<HourRange?>().FirstOrDefault();
    }

    /// <summary>
    /// An open alert lasts while the fault does, also if the river has since fallen and less is lost.
    /// </summary>
    private static HourRange Continue(AlertPeriod told, List<ProductionHour> hours)
    {
        if (!told.OpenEnded)
        {
            return told.Hours;
        }
        var lastHeld = hours.FindLastIndex(hour => hour.IsFault || hour.State != PlantState.Running);
        var end = lastHeld >= 0 ? hours[lastHeld].Time + 1 : hours[0].Time;
        return told.Hours with { End = Hour.Max(end, told.Hours.Start + 1) };
    }

    private static AlertPeriod Describe(
        HourRange fault,
        List<ProductionHour> hours,
        Hour meteredUntil,
        Hour now,
        AlertTracker tracker
    )
    {
        var within = hours.FindAll(hour => fault.Contains(hour.Time) && hour.IsFault);
        var goesOn = fault.End >= meteredUntil;
        return new AlertPeriod(goesOn ? fault with { End = now + 1 } : fault, OpenEnded: goesOn, Probability: null)
        {
            LostKwh = Math.Round(within.Sum(hour => hour.LostKwh)),
            Cause = within is [.., var latest] ? InWords(latest) : tracker.OpenAlert?.Last.Period.Cause,
        };
    }

    private static string InWords(ProductionHour hour)
    {
        var available = $"The river would give about {Figures.InWords(hour.AvailableKw)} kW.";
        return hour.Cause switch
        {
            LossCause.Stop => $"The plant has stopped. {available}",
            LossCause.LostUnit =>
                $"The plant makes {Figures.InWords(hour.MeteredKw)} kW, as if a turbine were out. {available}",
            _ => $"The plant is held at {Figures.InWords(hour.MeteredKw)} kW. {available}",
        };
    }
}
