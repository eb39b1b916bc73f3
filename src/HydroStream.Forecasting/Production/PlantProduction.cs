using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Production;

/// <summary>Compares a plant's meter with the power of its stored flow.</summary>
internal sealed class PlantProduction(Session session, Basin basin, SiteSettings site)
{
    /// <summary>A plant under this share of its capacity stands still.</summary>
    private const double StandingLoad = 0.01;

    /// <summary>A held plant counts as reduced under this share of the available power.</summary>
    private const double ReducedShare = 0.9;

    /// <summary>
    /// Where the meter does not show that a plant stopped with water, only the model says that it has some. That is
    /// believed from this load on.
    /// </summary>
    private const double SureLoad = 0.5;

    /// <summary>
    /// The model may be this far under a flood, so a stop in such a flow may be the plant's own protection.
    /// </summary>
    private const double PossibleFloodShare = 0.5;

    /// <summary>
    /// A plant that stays at one turbine's full load has lost another if the model offers this many times that.
    /// </summary>
    private const double UnitOutRatio = 1.8;

    private const int JudgedHours = GaugeCorrection.MemoryHours + Replay.LongestReadingHours;

    private readonly PowerCurve _inService = new(
        site.ToPlant(basin.Calendar.Zone) with
        {
            Outages = [],
        },
        basin.Calendar.MonthOf
    );

    /// <summary>The metered hours within a range, as they can be judged at a time.</summary>
    public List<ProductionHour> Over(HourRange range, Hour now)
    {
        var judged = range.Widen(JudgedHours);
        var readings = new PlantMeter(session, basin, site, judged).KnownAt(now.Start).Readings;
        var flowM3s = ReadFlow(judged with { End = Hour.Min(judged.End, now) });
        var prices = PriceCurve.Of(session, basin, site, range);

        var hours = new List<ProductionHour>();
        var unusedM3 = 0.0;
        foreach (var reading in readings.Where(reading => !double.IsNaN(flowM3s.Mean(reading.Hours))))
        {
            var stands = reading.PowerKw < StandingLoad * _inService.CapacityKw;
            var usableM3s = _inService.UsableM3s(flowM3s.Mean(reading.Hours), reading.Hours.Start);
            unusedM3 = stands ? unusedM3 + usableM3s * reading.Hours.Length * Hour.Seconds : 0;
            if (reading.Hours.Overlaps(range))
            {
                // The model's flow may be twice the river's, so a pond is full only after twice its volume.
                hours.AddRange(HoursOf(reading, flowM3s, prices, hasOverflowed: unusedM3 > 2 * site.PondM3));
            }
        }
        return hours.FindAll(hour => range.Contains(hour.Time));
    }

    /// <summary>The last weeks' metered hours; none if the meter's newest reading is not fresh.</summary>
    public List<ProductionHour> Recent(Hour now)
    {
        var staleAfter = basin.Sources.First(source => source.Part == StoreKeys.GaugePart(site.Id)).Timing.StaleAfter;
        var hours = Over(new HourRange(now - 2 * Hour.PerWeek - (int)staleAfter.TotalHours, now), now);
        return hours is [.., var last] && now.Start - (last.Time + 1).Start <= staleAfter ? hours : [];
    }

    /// <summary>Null without a fresh meter.</summary>
    public PlantStatus? Status(Hour now)
    {
        var hours = Recent(now);
        if (hours is not [.., var last])
        {
            return null;
        }
        var first = hours[hours.FindLastIndex(hour => hour.State != last.State) + 1];
        return new PlantStatus(last.State, new HourRange(first.Time, last.Time + 1), last.MeteredKw);
    }

    /// <summary>Readings may come sooner than the weather, so the last flow stands for two more days.</summary>
    private HourlySeries ReadFlow(HourRange hours)
    {
        var flowM3s = session.Series.Read(StoreKeys.Flow(site.Id), hours);
        if (flowM3s.Extent() is { IsEmpty: false } known)
        {
            flowM3s.Rows(HourRange.From(known.End, 2 * Hour.PerDay).Intersect(hours)).Fill(flowM3s[known.End - 1]);
        }
        return flowM3s;
    }

    /// <summary>
    /// A reading of several hours is spread over them as the available power is, and they share its verdict.
    /// </summary>
    private IEnumerable<ProductionHour> HoursOf(
        MeterStep reading,
        HourlySeries flowM3s,
        PriceCurve? prices,
        bool hasOverflowed
    )
    {
        var availableKw = reading.Hours.EachHour().Select(hour => _inService.At(flowM3s[hour], hour).PowerKw).ToList();
        var meanKw = availableKw.Average();
        foreach (var (hour, kw) in reading.Hours.EachHour().Zip(availableKw))
        {
            var priceEurMwh = prices?.KnownMeanEurMwh(hour) ?? double.NaN;
            var cause = CauseOf(reading, meanKw, flowM3s[hour], hasOverflowed);
            if (priceEurMwh < 0 && reading.Hours.Length == 1 && reading.PowerKw < ReducedShare * meanKw)
            {
                cause = LossCause.NegativePrice;
            }
            var meteredKw = meanKw > 0 ? reading.PowerKw * kw / meanKw : reading.PowerKw;
            yield return new ProductionHour(hour, meteredKw, kw, cause, StateOf(reading, meanKw, cause), priceEurMwh);
        }
    }

    private LossCause CauseOf(MeterStep reading, double availableKw, double riverM3s, bool hasOverflowed)
    {
        if (reading.PowerKw >= availableKw)
        {
            return LossCause.Other;
        }
        var mayBeFlood = riverM3s >= PossibleFloodShare * _inService.Plant.ShutdownM3s;
        var hasWaterForSure = hasOverflowed && availableKw >= SureLoad * _inService.CapacityKw;
        return reading.Shortfall switch
        {
            Shortfall.Outage => LossCause.PlannedOutage,
            Shortfall.Cap or Shortfall.Drop => LossCause.Cap,
            Shortfall.LostUnit => LossCause.LostUnit,
            _ when reading is { MayBeHeld: true, IsOnPlateau: true } => availableKw >= UnitOutRatio * reading.PowerKw
                ? LossCause.LostUnit
                : LossCause.Other,
            _ when mayBeFlood => LossCause.Other,
            Shortfall.Stop => LossCause.Stop,
            _ => hasWaterForSure ? LossCause.Stop : LossCause.Other,
        };
    }

    private PlantState StateOf(MeterStep reading, double availableKw, LossCause cause)
    {
        if (reading.PowerKw < StandingLoad * _inService.CapacityKw)
        {
            return cause == LossCause.Other ? PlantState.Idle : PlantState.Stopped;
        }
        return cause != LossCause.Other && reading.PowerKw < ReducedShare * availableKw
            ? PlantState.Reduced
            : PlantState.Running;
    }
}
