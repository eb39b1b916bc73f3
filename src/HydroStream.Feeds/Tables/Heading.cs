using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A column's heading: the words of its name, and the unit that it may state.</summary>
internal sealed partial class Heading
{
    private static readonly Dictionary<Quantity, string[]> Names = new()
    {
        [Quantity.Flow] = Split(
            "q qobs qm flow discharge streamflow runoff debit débit abfluss durchfluss caudal vazao vazão portata vannføring debiet"
        ),
        [Quantity.Precipitation] = Split(
            "p pr tp rr ptot prcp prec precip precipitation précipitation précipitations rain rainfall pluie niederschlag precipitação precipitación lluvia nedbør"
        ),
        [Quantity.Temperature] = Split(
            "t ta tg tas t2m tavg tmean tmin tmax tair temp temperature température temperatur temperatura lufttemperatur"
        ),
        [Quantity.Pet] = Split("e pe pet etp etpot et0 eto evap evaporation evapotranspiration verdunstung"),
        [Quantity.Power] = Split(
            "power energy output production generation leistung energie puissance potência potencia"
        ),
        [Quantity.Velocity] = Split("v velocity speed vitesse geschwindigkeit velocidade velocidad"),
        [Quantity.Section] = Split("section area querschnitt secção sección"),
        [Quantity.Level] = Split("h level stage height niveau hauteur pegel wasserstand nivel nível"),
    };

    private static readonly string[] Remarks = Split("quality qualifier flag flags qc status code cd symbol");
    private static readonly string[] Extremes = Split(
        "min max minimum maximum tmin tmax peak hours probability p10 p90 model modelled simulated sim water dew soil cumulative accumulated cum"
    );

    private readonly string[] _words;
    private readonly string? _bracketed;

    public Heading(int column, string text)
    {
        (Column, Text) = (column, text.TrimStart('#', ' '));
        _bracketed = Bracketed().Matches(Text).LastOrDefault()?.Groups[1].Value;
        _words = [.. Word().Matches(Bracketed().Replace(Text, " ")).Select(word => word.Value.ToLowerInvariant())];
    }

    public int Column { get; }

    public string Text { get; }

    public bool IsRemark => HasAny(Remarks) && !IsStation;

    public bool IsStation =>
        _words
            is [
                    ..,
                    "station"
                    or "site"
                    or "gauge"
                    or "messstelle"
                    or "estacion"
                    or "estación"
                    or "estação"
                    or "stasjon"
                    or "stazione",
                ]
                or ["station" or "site" or "gauge", "id" or "no" or "code" or "name" or "number"];

    public bool IsTime =>
        HasAny(Split("time date datetime timestamp datum zeit zeitstempel data fecha dato day jour start epoch"));

    /// <summary>A column such as the daily maximum or a model's flow, which stands back for a plain one.</summary>
    public bool IsSecondary => HasAny(Extremes);

    public bool IsEnd => HasAny(Split("end ending ende fin to until bis"));

    public bool Is(string name) => Simple(Text) == Simple(name) || string.Concat(_words) == Simple(name);

    public bool SharesAWordWith(Heading other) => HasAny(other._words);

    public bool HasAny(IEnumerable<string> words) => words.Any(_words.Contains);

    public bool Measures(Quantity quantity) =>
        !IsRemark
        && !(quantity == Quantity.Section && HasAny(["km2", "catchment", "drainage"]))
        && (
            // A single letter names a quantity only as the first word; later it is part of a unit.
            Names[quantity].Any(name => name.Length > 1 ? _words.Contains(name) : _words.FirstOrDefault() == name)
            || (quantity is Quantity.Flow or Quantity.Power && StatedUnit(quantity) is { PerArea: false })
        );

    public Unit? StatedUnit(Quantity quantity) =>
        (_bracketed is null ? null : Units.Find(quantity, _bracketed))
        ?? Boundary()
            .Matches(Text)
            .Select(at => Units.Find(quantity, Text[at.Index..]))
            .FirstOrDefault(unit => unit is not null);

    /// <summary>Text that stands where a unit would, to be refused rather than ignored when it is not one of ours.</summary>
    public string? UnitLikeText =>
        _bracketed
        ?? UnitTail().Match(Text).Value switch
        {
            "" => null,
            var tail => tail,
        };

    private static string Simple(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string[] Split(string words) => words.Split(' ');

    [GeneratedRegex(@"[(\[]([^)\]]*)[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}{2,}\p{Ll}*[0-9]*|\p{Lu}?[\p{Ll}0-9]+|\p{Lu}")]
    private static partial Regex Word();

    [GeneratedRegex(@"^|(?<=[\s_,.-])|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Boundary();

    [GeneratedRegex(@"[^\s_]+/[^\s_]+$")]
    private static partial Regex UnitTail();
}
