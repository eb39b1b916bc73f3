using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>One rate of a tariff, and the local times at which it holds.</summary>
[ShortForm("price_eur_mwh")]
internal sealed record TariffSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("The rate."), Range(-1e4, 1e5)]
    public required double PriceEurMwh { get; init; }

    [Description("The local hours in which it holds, such as 7-20 or 22-6. Default: all.")]
    public string? Hours { get; init; }

    [Description("true: only from Monday to Friday.")]
    public bool Weekdays { get; init; }

    [Description("The months in which it holds, from 1 to 12. Default: all."), Range(1, 12)]
    public IReadOnlyList<int> Months { get; init; } = [];

    public bool HoldsAlways => Hours is null && !Weekdays && Months.Count == 0;

    private DailyHours ParsedHours =>
        field ??= DailyHours.Parse(Hours)
            ?? throw Location.Error("`hours` must be two whole local hours, such as 7-20.", "hours");

    public bool HoldsAt(LocalDateTime time) =>
        ParsedHours.ContainsHourFrom(time.Hour, localMinute: 0)
        && (!Weekdays || time.DayOfWeek < IsoDayOfWeek.Saturday)
        && (Months.Count == 0 || Months.Contains(time.Month));

    public void Validate() => _ = ParsedHours;
}
