using System.Text.RegularExpressions;

namespace HydroStream.Feeds;

/// <summary>The units that files may use for each quantity, and the names of the quantities.</summary>
internal static partial class Units
{
    private const double M3PerCubicFoot = 0.028316846592;
    private const double MetresPerFoot = 0.3048;
    private const double MmPerInch = 25.4;
    private const double SecondsPerDay = TimeSpan.SecondsPerDay;

    private static readonly Dictionary<string, Unit> Depths = BySpelling(
        Spelled("mm millimeter millimeters millimetre millimetres kg/m2 kgm-2 l/m2 mm/month", new Unit(1)),
        Spelled("cm", new Unit(10)),
        Spelled("m", new Unit(1000)),
        Spelled("in inch inches", new Unit(MmPerInch)),
        Spelled("mm/h mmh mmh-1 mm/hr mm/hour", new Unit(1, HoursPower: 1)),
        Spelled("mm/d mmd mmd-1 mm/day mmday-1 mm/j mm/24h", new Unit(1.0 / Hour.PerDay, HoursPower: 1)),
        Spelled("mm/3h mm/3hr", new Unit(1 / 3.0, HoursPower: 1)),
        Spelled("mm/6h mm/6hr", new Unit(1 / 6.0, HoursPower: 1)),
        Spelled("m/d m/day mday-1", new Unit(1000.0 / Hour.PerDay, HoursPower: 1)),
        Spelled("in/h", new Unit(MmPerInch, HoursPower: 1)),
        Spelled("in/d in/day", new Unit(MmPerInch / Hour.PerDay, HoursPower: 1)),
        Spelled("mm/s mms-1 kg/m2/s kgm-2s-1", new Unit(Hour.Seconds, HoursPower: 1))
    );

    private static readonly Dictionary<string, Unit> Temperatures = BySpelling(
        Spelled("degC c ℃ \uFFFDc degc degreec degreesc celsius degreecelsius degreescelsius", new Unit(1)),
        Spelled("K k degk kelvin", new Unit(1, Offset: -273.15)),
        Spelled("degF f degf fahrenheit", new Unit(5 / 9.0, Offset: -32 * 5 / 9.0))
    );

    private static readonly Dictionary<string, Unit> Flows = BySpelling(
        Spelled("m3/s m3s m3s-1 mc/s m\uFFFD/s m3/sec cms cumec cumecs cumes", new Unit(1)),
        Spelled("l/s ls ls-1 lps l/sec", new Unit(0.001)),
        Spelled("cfs ft3/s ft3s ft3s-1 ft3/sec cusec cusecs", new Unit(M3PerCubicFoot)),
        Spelled("m3/h m3h", new Unit(1.0 / Hour.Seconds)),
        Spelled("m3/d m3/day", new Unit(1 / SecondsPerDay)),
        Spelled("ml/d ml/day mld", new Unit(1000 / SecondsPerDay)),
        Spelled("ML ml", new Unit(1000.0 / Hour.Seconds, HoursPower: -1)),
        Spelled("mcm millionm3 miom3 hm3 106m3 mm3 mcm/month", new Unit(1e6 / Hour.Seconds, HoursPower: -1)),
        // One mm on one km² is 1,000 m³, which is 1 / 3.6 m³/s over an hour and 1 / 86.4 m³/s over a day.
        Spelled("mm mm/month", new Unit(1 / 3.6, HoursPower: -1, PerArea: true)),
        Spelled("mm/h mmh mm/hr mm/hour", new Unit(1 / 3.6, PerArea: true)),
        Spelled("mm/d mmd mm/day mm/j", new Unit(1 / 86.4, PerArea: true)),
        Spelled("l/s/km2", new Unit(0.001, PerArea: true))
    );

    private static readonly Dictionary<string, Unit> Lengths = BySpelling(
        Spelled("m", new Unit(1)),
        Spelled("cm", new Unit(0.01)),
        Spelled("mm", new Unit(0.001)),
        Spelled("ft feet", new Unit(MetresPerFoot))
    );

    private static readonly Dictionary<string, Unit> Powers = BySpelling(
        Spelled("kW kw", new Unit(1)),
        Spelled("MW mw", new Unit(1000)),
        Spelled("W w", new Unit(0.001)),
        Spelled("Wh wh", new Unit(0.001, HoursPower: -1)),
        Spelled("kWh kwh", new Unit(1, HoursPower: -1)),
        Spelled("GWh gwh", new Unit(1e6, HoursPower: -1)),
        Spelled("MWh mwh", new Unit(1000, HoursPower: -1))
    );

    private static readonly Dictionary<string, Unit> Prices = BySpelling(
        Spelled("EUR/MWh eur/mwh eurmwh euro/mwh €/mwh", new Unit(1)),
        Spelled("EUR/kWh eur/kwh eurkwh euro/kwh €/kwh", new Unit(1000)),
        Spelled("ct/kWh ct/kwh ctkwh c/kwh cent/kwh cents/kwh c€/kwh €ct/kwh eurct/kwh", new Unit(10))
    );

    private static readonly Dictionary<string, Unit> Volumes = BySpelling(
        Spelled("m3", new Unit(1)),
        Spelled("ft3", new Unit(M3PerCubicFoot))
    );

    private static readonly Dictionary<string, Unit> Velocities = BySpelling(
        Spelled("m/s ms ms-1 mps", new Unit(1)),
        Spelled("cm/s", new Unit(0.01)),
        Spelled("ft/s fps", new Unit(MetresPerFoot)),
        Spelled("km/h kmh", new Unit(1 / 3.6))
    );

    private static readonly Dictionary<string, Unit> Sections = BySpelling(
        Spelled("m2 sqm", new Unit(1)),
        Spelled("cm2", new Unit(1e-4)),
        Spelled("ft2 sqft", new Unit(MetresPerFoot * MetresPerFoot))
    );

    /// <summary>The unit that the text spells, or null when it is no unit of that quantity.</summary>
    public static Unit? Find(Quantity quantity, string text)
    {
        var units = UnitsOf(quantity);
        if (units.TryGetValue(Normalise(text), out var unit))
        {
            return unit;
        }
        var tenths = Tenths().Match(text);
        if (tenths.Success && units.TryGetValue(Normalise(tenths.Groups["unit"].Value), out var whole))
        {
            return whole with { Factor = whole.Factor / 10, Name = $"0.1 {whole.Name}" };
        }
        return null;
    }

    public static bool IsAnyUnit(string text) =>
        Enum.GetValues<Quantity>().Any(quantity => Find(quantity, text) is not null);

    /// <summary>The unit that the options give for a quantity, if any.</summary>
    public static Unit? FromOptions(Quantity quantity, ReadOptions options)
    {
        // The unit of a float gauging passes the first check, and must not be ignored when the data are flows.
        if (quantity == Quantity.Flow && options.Unit.FirstOrDefault(IsOfFloatGauging) is { } misplaced)
        {
            throw new InputException(
                $"'{misplaced}' is a unit of float gaugings, but these data are flows. "
                    + $"Set `unit:` to {Examples(quantity)}."
            );
        }
        return options.Unit.Select(text => Find(quantity, text)).FirstOrDefault(unit => unit is not null);
    }

    /// <summary>Whether a source of these quantities may have a unit. Flows may come as float gaugings.</summary>
    public static bool Suits(IReadOnlyList<Quantity> quantities, string text) =>
        quantities.Any(quantity => Find(quantity, text) is not null)
        || (quantities is [Quantity.Flow] && IsOfFloatGauging(text));

    /// <summary>A list of units for messages. The first is the standard one.</summary>
    public static string Examples(Quantity quantity) =>
        quantity switch
        {
            Quantity.Flow => "m3/s, l/s, cfs, mm, mm/day or million m3",
            Quantity.Temperature => "C, K or F",
            Quantity.Power => "kW, MW, Wh, kWh or MWh",
            Quantity.Price => "EUR/MWh, EUR/kWh or ct/kWh",
            Quantity.Pond => "m3 or ft3",
            Quantity.Level => "m, cm, mm or ft",
            Quantity.Velocity => "m/s, cm/s or ft/s",
            Quantity.Section => "m2, cm2 or ft2",
            _ => "mm, mm/h, mm/day, m or in",
        };

    /// <summary>The quantity's column in HydroStream's own tables, such as flow_m3s.</summary>
    public static string ColumnName(this Quantity quantity) => quantity.DisplayName() + ColumnSuffix(quantity);

    /// <summary>The quantity's name in messages and settings, such as flow.</summary>
    public static string DisplayName(this Quantity quantity) => quantity.ToString().ToLowerInvariant();

    private static bool IsOfFloatGauging(string text) =>
        Find(Quantity.Flow, text) is null
        && (Find(Quantity.Velocity, text) ?? Find(Quantity.Section, text)) is not null;

    private static string ColumnSuffix(Quantity quantity) =>
        quantity switch
        {
            Quantity.Flow => "_m3s",
            Quantity.Temperature => "_c",
            Quantity.Level => "_m",
            Quantity.Power => "_kw",
            Quantity.Price => "_eur_mwh",
            Quantity.Pond => "_m3",
            Quantity.Velocity => "_ms",
            Quantity.Section => "_m2",
            _ => "_mm",
        };

    private static Dictionary<string, Unit> UnitsOf(Quantity quantity) =>
        quantity switch
        {
            Quantity.Flow => Flows,
            Quantity.Temperature => Temperatures,
            Quantity.Level => Lengths,
            Quantity.Power => Powers,
            Quantity.Price => Prices,
            Quantity.Pond => Volumes,
            Quantity.Velocity => Velocities,
            Quantity.Section => Sections,
            _ => Depths,
        };

    /// <summary>Reduces a unit to the spelling of the tables above, so that "m³ s⁻¹" becomes "m3s-1".</summary>
    private static string Normalise(string text)
    {
        var plain = text.ToLowerInvariant()
            .Replace('³', '3')
            .Replace('²', '2')
            .Replace("⁻¹", "-1")
            .Replace("_per_", "/")
            .Replace(" per ", "/");
        plain = CubicMetres().Replace(plain, "m3");
        plain = CubicFeet().Replace(plain, "ft3");
        plain = Litres().Replace(plain, "l").Replace("megal", "ml").Replace("/second", "/s");
        return IgnoredCharacter().Replace(plain, "");
    }

    /// <summary>Lists a unit under each of its space-separated spellings. The first becomes its name.</summary>
    private static Dictionary<string, Unit> Spelled(string spellings, Unit unit)
    {
        var names = spellings.Split(' ');
        var named = unit with { Name = names[0] };
        return names.ToDictionary(name => name, _ => named);
    }

    private static Dictionary<string, Unit> BySpelling(params Dictionary<string, Unit>[] units) =>
        units.SelectMany(spellings => spellings).ToDictionary();

    /// <summary>An â is what is left of UTF-8 that was once read as Latin-1.</summary>
    [GeneratedRegex(@"[\s_^*°º.·()\[\]â]")]
    private static partial Regex IgnoredCharacter();

    [GeneratedRegex("cubic[ _]met(?:er|re)s?")]
    private static partial Regex CubicMetres();

    [GeneratedRegex("cubic[ _]f(?:ee|oo)t")]
    private static partial Regex CubicFeet();

    [GeneratedRegex("lit(?:er|re)s?")]
    private static partial Regex Litres();

    /// <summary>Matches 0.1 mm, 1/10 mm or tenths of a degree C.</summary>
    [GeneratedRegex(
        @"^\s*(?:in\s+)?(?:0[.,]1|1/10|tenths?(?:\s+of)?(?:\s+an?\b)?)\s*(?<unit>\D.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Tenths();
}
