using System.Text.RegularExpressions;

namespace HydroStream.Feeds;

/// <summary>What a series measures.</summary>
internal enum Quantity
{
    Precipitation,
    Temperature,
    Pet,
    Flow,
    Level,
    Power,
    Velocity,
    Section,
}

/// <summary>The way from a file's unit to ours: mm over the interval, °C, m³/s, m or kW.</summary>
/// <param name="Factor">The plain factor.</param>
/// <param name="HoursPower">1 turns a rate into an amount, -1 an amount into a rate.</param>
/// <param name="PerArea">Whether a depth must be spread over the catchment.</param>
/// <param name="Offset">Added last.</param>
internal sealed record Unit(double Factor, int HoursPower = 0, bool PerArea = false, double Offset = 0)
{
    public static Unit Ours { get; } = new(1);

    public string? Name { get; init; }

    public double Convert(double value, TimeSpan interval, double areaKm2 = double.NaN) =>
        value * Factor * (HoursPower == 0 ? 1 : Math.Pow(interval.TotalHours, HoursPower)) * (PerArea ? areaKm2 : 1)
        + Offset;
}

internal static partial class Units
{
    public const double M3PerCubicFoot = 0.028316846592;

    private static readonly Dictionary<string, Unit> Depths = Table(
        ("mm millimeter millimeters millimetre millimetres kg/m2 kgm-2 l/m2 mm/month", new(1)),
        ("cm", new(10)),
        ("m", new(1000)),
        ("in inch inches", new(25.4)),
        ("mm/h mmh mmh-1 mm/hr mm/hour", new(1, 1)),
        ("mm/d mmd mmd-1 mm/day mmday-1 mm/j mm/24h", new(1 / 24.0, 1)),
        ("mm/3h mm/3hr", new(1 / 3.0, 1)),
        ("mm/6h mm/6hr", new(1 / 6.0, 1)),
        ("m/d m/day mday-1", new(1000 / 24.0, 1)),
        ("in/h", new(25.4, 1)),
        ("in/d in/day", new(25.4 / 24, 1)),
        ("mm/s mms-1 kg/m2/s kgm-2s-1", new(3600, 1))
    );

    private static readonly Dictionary<string, Unit> Temperatures = Table(
        ("degC c degc degreec degreesc celsius degreecelsius degreescelsius", new(1)),
        ("K k degk kelvin", new(1, Offset: -273.15)),
        ("degF f degf fahrenheit", new(5 / 9.0, Offset: -32 * 5 / 9.0))
    );

    private static readonly Dictionary<string, Unit> Flows = Table(
        ("m3/s m3s m3s-1 m3/sec cms cumec cumecs cumes", new(1)),
        ("l/s ls ls-1 lps l/sec", new(0.001)),
        ("cfs ft3/s ft3s ft3s-1 ft3/sec cusec cusecs", new(M3PerCubicFoot)),
        ("m3/h m3h", new(1 / 3600.0)),
        ("m3/d m3/day", new(1 / 86400.0)),
        ("ml/d ml/day mld", new(1000 / 86400.0)),
        ("mcm millionm3 miom3 hm3 106m3 mm3 mcm/month", new(1e6 / 3600, -1)),
        ("mm mm/month", new(1 / 3.6, -1, PerArea: true)),
        ("mm/h mmh mm/hr mm/hour", new(1 / 3.6, PerArea: true)),
        ("mm/d mmd mm/day mm/j", new(1 / 86.4, PerArea: true)),
        ("l/s/km2", new(0.001, PerArea: true))
    );

    private static readonly Dictionary<string, Unit> Lengths = Table(
        ("m", new(1)),
        ("cm", new(0.01)),
        ("mm", new(0.001)),
        ("ft feet", new(0.3048))
    );

    private static readonly Dictionary<string, Unit> Powers = Table(
        ("kW kw", new(1)),
        ("MW mw", new(1000)),
        ("W w", new(0.001)),
        ("kWh kwh", new(1, -1)),
        ("MWh mwh", new(1000, -1))
    );

    private static readonly Dictionary<string, Unit> Velocities = Table(
        ("m/s ms ms-1 mps", new(1)),
        ("cm/s", new(0.01)),
        ("ft/s fps", new(0.3048)),
        ("km/h kmh", new(1 / 3.6))
    );

    private static readonly Dictionary<string, Unit> Sections = Table(
        ("m2 sqm", new(1)),
        ("cm2", new(1e-4)),
        ("ft2 sqft", new(0.3048 * 0.3048))
    );

    /// <summary>Null when the text is no unit of that quantity.</summary>
    public static Unit? Find(Quantity quantity, string text) =>
        Of(quantity)
            .GetValueOrDefault(
                Decoration()
                    .Replace(
                        text.ToLowerInvariant()
                            .Replace('³', '3')
                            .Replace('²', '2')
                            .Replace("⁻¹", "-1")
                            .Replace("_per_", "/")
                            .Replace(" per ", "/"),
                        ""
                    )
            );

    /// <summary>The unit that the options give for a quantity, if any.</summary>
    public static Unit? Chosen(Quantity quantity, ReadOptions options) =>
        options.Unit.Select(text => Find(quantity, text)).FirstOrDefault(unit => unit is not null);

    public static string Examples(Quantity quantity) =>
        quantity switch
        {
            Quantity.Flow => "m3/s, l/s, cfs, mm, mm/day or million m3",
            Quantity.Temperature => "C, K or F",
            Quantity.Power => "kW, MW, kWh or MWh",
            Quantity.Level => "m, cm, mm or ft",
            Quantity.Velocity => "m/s, cm/s or ft/s",
            Quantity.Section => "m2, cm2 or ft2",
            _ => "mm, mm/h, mm/day, m or in",
        };

    /// <summary>The quantity's column in our own tables.</summary>
    public static string Column(this Quantity quantity) =>
        quantity.Word()
        + quantity switch
        {
            Quantity.Flow => "_m3s",
            Quantity.Temperature => "_c",
            Quantity.Level => "_m",
            Quantity.Power => "_kw",
            Quantity.Velocity => "_ms",
            Quantity.Section => "_m2",
            _ => "_mm",
        };

    public static string Word(this Quantity quantity) => quantity.ToString().ToLowerInvariant();

    private static Dictionary<string, Unit> Of(Quantity quantity) =>
        quantity switch
        {
            Quantity.Flow => Flows,
            Quantity.Temperature => Temperatures,
            Quantity.Level => Lengths,
            Quantity.Power => Powers,
            Quantity.Velocity => Velocities,
            Quantity.Section => Sections,
            _ => Depths,
        };

    private static Dictionary<string, Unit> Table(params (string Spellings, Unit Unit)[] units) =>
        units
            .SelectMany(unit =>
                unit.Spellings.Split(' ')
                    .Select(spelling => (spelling, unit.Unit with { Name = unit.Spellings.Split(' ')[0] }))
            )
            .ToDictionary();

    [GeneratedRegex(@"[\s_^*°º.·()\[\]]")]
    private static partial Regex Decoration();
}
