using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using NodaTime;

namespace HydroStream.Forecasting.Production;

/// <summary>Where a price comes from.</summary>
internal enum PriceBasis
{
    /// <summary>The market has published it.</summary>
    Market,

    /// <summary>It is not known yet, so the mean of that hour on recent days stands in.</summary>
    Profile,

    Tariff,
}

/// <summary>What a plant is paid at some time, with any premium.</summary>
internal readonly record struct Price(double EurMwh, PriceBasis Basis);

/// <summary>What one site is paid over some hours.</summary>
internal sealed class PriceCurve
{
    private const int ProfileHours = 2 * Hour.PerWeek;
    private const int QuartersPerHour = 4;

    private readonly PriceSettings _settings;
    private readonly LocalCalendar _calendar;
    private readonly List<Reading> _known = [];
    private readonly List<DateTimeOffset> _starts;
    private readonly ILookup<int, ProfileHour> _recentByHourOfDay;

    private PriceCurve(Session session, Basin basin, SiteSettings site, PriceSettings settings, HourRange hours)
    {
        _settings = settings;
        _calendar = basin.Calendar;
        List<Reading> recent = [];
        if (settings.IsMarket)
        {
            var id = SideSources.PricesId(site);

            List<Reading> ReadKnown(HourRange range) =>
                session.Readings.Read(id, range).FindAll(reading => reading.IsTrusted && !double.IsNaN(reading.Value));

            // A price may be for a whole month, which began before the hours that are asked for.
            _known = ReadKnown(hours with { Start = hours.Start - Replay.LongestReadingHours });
            var profileEnd = Hour.Min(session.Readings.Extent(id).End, hours.End);
            recent = ReadKnown(new HourRange(profileEnd - ProfileHours, profileEnd));
        }
        _starts = _known.ConvertAll(reading => reading.Start);
        _recentByHourOfDay = Observation
            .From(recent)
            .SelectMany(price =>
                price.Hours.EachHour().Select(hour => new ProfileHour(_calendar.TimeOf(hour), price.FlowM3s))
            )
            .ToLookup(hour => hour.Time.Hour);
    }

    public static TimeSpan QuarterHour { get; } = TimeSpan.FromMinutes(15);

    /// <summary>Returns null for a site that has no prices.</summary>
    public static PriceCurve? Of(Session session, Basin basin, SiteSettings site, HourRange hours) =>
        basin.Configuration.PricesOf(site) is { } settings
            ? new PriceCurve(session, basin, site, settings, hours)
            : null;

    /// <summary>
    /// The price at a time, or else what the recent days let one expect; null if there are none either.
    /// </summary>
    public Price? ExpectedAt(DateTimeOffset time) =>
        KnownAt(time) ?? ProfileAt(_calendar.TimeOf(Hour.Containing(time)));

    /// <summary>The mean price of an hour; NaN unless all of it is known.</summary>
    public double KnownMeanEurMwh(Hour hour) =>
        Enumerable
            .Range(0, QuartersPerHour)
            .Average(quarter => KnownAt(hour.Start + quarter * QuarterHour)?.EurMwh ?? double.NaN);

    private static bool IsWeekend(LocalDateTime time) => time.DayOfWeek >= IsoDayOfWeek.Saturday;

    private Price? KnownAt(DateTimeOffset time)
    {
        if (!_settings.IsMarket)
        {
            var local = Instant.FromDateTimeOffset(time).InZone(_calendar.Zone).LocalDateTime;
            return Paid(_settings.Tariff.First(rate => rate.HoldsAt(local)).PriceEurMwh, PriceBasis.Tariff);
        }
        var found = _starts.BinarySearch(time);
        var index = found >= 0 ? found : ~found - 1;
        return index >= 0 && time < _known[index].End ? Paid(_known[index].Value, PriceBasis.Market) : null;
    }

    /// <summary>Weekends have prices of their own, so days of the same kind are taken where there are any.</summary>
    private Price? ProfileAt(LocalDateTime time)
    {
        var sameHour = _recentByHourOfDay[time.Hour].ToList();
        var sameKind = sameHour.FindAll(hour => IsWeekend(hour.Time) == IsWeekend(time));
        var alike = sameKind.Count > 0 ? sameKind : sameHour;
        if (alike.Count == 0)
        {
            alike = [.. _recentByHourOfDay.SelectMany(hours => hours)];
        }
        return alike.Count > 0 ? Paid(alike.Average(hour => hour.EurMwh), PriceBasis.Profile) : null;
    }

    private Price Paid(double eurMwh, PriceBasis basis) => new(eurMwh + _settings.PremiumEurMwh, basis);

    private readonly record struct ProfileHour(LocalDateTime Time, double EurMwh);
}
