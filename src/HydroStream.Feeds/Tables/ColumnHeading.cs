using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A column's heading: the words of its name, and the unit that it may state.</summary>
internal sealed partial class ColumnHeading
{
    /// <summary>The meaning of a column that holds nothing which we read.</summary>
    public const string NoQuantity = "other";

    private static readonly Dictionary<Quantity, string[]> QuantityWords = new()
    {
        [Quantity.Flow] = Split(
            "q qobs qm flow discharge streamflow runoff debit débit abfluss durchfluss caudal"
                + " vazao vazão portata vannføring debiet vattenföring pretok prutok průtok przepływ virtaama 流量"
        ),
        [Quantity.Precipitation] = Split(
            "p pr tp rr ptot prcp prec precip precipitation précipitation précipitations rain"
                + " rainfall pluie niederschlag precipitação precipitación lluvia nedbør precipitacion "
                + "precipitacao chuva pioggia precipitazione neerslag nederbörd 降水量"
        ),
        [Quantity.Temperature] = Split(
            "t ta tg tas t2m tavg tmean tmin tmax tair temp temperature température "
                + "temperatur temperatura lufttemperatur temperatuur 気温 平均気温"
        ),
        [Quantity.Pet] = Split("e pe pet etp etpot et0 eto evap evaporation evapotranspiration verdunstung"),
        [Quantity.Power] = Split(
            "power energy output production generation leistung energie énergie energia energía puissance"
                + " potência potencia potenza wirkenergie wirkleistung arbeit einspeisung erzeugung "
                + "produktion produzione"
                + " produksjon export injection zählerstand meterstand"
        ),
        [Quantity.Price] = Split("price prices preis prix prezzo precio preço pris prijs spot spotpris spotpreis"),
        [Quantity.Pond] = Split("pond storage speicherinhalt"),
        [Quantity.Velocity] = Split("v velocity speed vitesse geschwindigkeit velocidade velocidad"),
        [Quantity.Section] = Split("section area querschnitt secção sección"),
        [Quantity.Level] = Split("h level stage height niveau hauteur pegel wasserstand nivel nível"),
    };

    private static readonly string[] QualityFlagWords = Split(
        "quality qualifier flag flags qc status code cd symbol attributes qualität kvalitet"
    );
    private static readonly string[] SecondaryWords = Split(
        "min max minimum maximum tmin tmax peak hours probability p10 p90 model modelled "
            + "simulated sim water dew soil grass cumulative accumulated accumulation cum duration intraday"
    );
    private static readonly string[] StationWords = Split(
        "station site gauge messstelle estacion estación estação stasjon stazione"
    );
    private static readonly string[] TimeWords = Split(
        "time date datetime timestamp datum zeit zeitstempel data fecha dato day jour start epoch"
    );
    private static readonly string[] CurrencyWords = Split("eur euro chf gbp usd nok sek cost costs revenue erlös");
    private static readonly string[] PressureWords = Split("pressure pression druck luftdruck luchtdruk hpa mbar kpa");
    private static readonly string[] StartWords = Split("start starting begin beginning beginn anfang from von début");
    private static readonly string[] CounterWords = Split(
        "counter cumulative cumulated accumulated cum lifetime index zählerstand zaehlerstand meterstand "
            + "kumuliert cumul"
    );
    private static readonly string[] EndWords = Split("end ending ende fin to until bis");

    /// <summary>The words of the name in lower case, without anything in brackets.</summary>
    private readonly string[] _words;
    private readonly string _withoutRemarks;
    private readonly string? _lastBracketedText;

    public ColumnHeading(int column, string text)
    {
        Column = column;
        Text = text.TrimStart('#', ' ');
        // A bracket with a colon in it holds a remark, such as a sensor's serial number, and no unit.
        _withoutRemarks = Bracketed().Replace(Text, bracket => bracket.Value.Contains(':') ? "" : bracket.Value).Trim();
        _lastBracketedText = Bracketed().Matches(_withoutRemarks).LastOrDefault()?.Groups[1].Value;
        var name = Bracketed().Replace(Text, " ");
        _words = [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];
    }

    public int Column { get; }

    public string Text { get; }

    /// <summary>The heading as the file has it, before a legend or an agency's convention explained it.</summary>
    public ColumnHeading AsWritten
    {
        get => field ?? this;
        private init;
    }

    /// <summary>The words of the name in lower case, and then those in brackets.</summary>
    public IEnumerable<string> AllWords => Word().Matches(Text).Select(word => word.Value.ToLowerInvariant());

    /// <summary>Whether it names the start of an interval.</summary>
    public bool IsStart => HasAnyWord(StartWords);

    public bool IsPressure => AllWords.Any(PressureWords.Contains);

    /// <summary>Whether it names a running total.</summary>
    public bool NamesCounter => HasAnyWord(CounterWords);

    public bool IsQualityFlag => HasAnyWord(QualityFlagWords) && !IsStation;

    public bool IsStation
    {
        get
        {
            var endsInStationWord = _words.Length > 0 && StationWords.Contains(_words[^1]);
            var isStationId =
                _words is ["station" or "stations" or "site" or "gauge", "id" or "no" or "code" or "name" or "number"];
            return endsInStationWord || isStationId;
        }
    }

    public bool IsTime => HasAnyWord(TimeWords);

    /// <summary>Whether it names a variant of a quantity, such as the daily maximum or a model's flow.</summary>
    public bool IsSecondary => HasAnyWord(SecondaryWords);

    /// <summary>The order of day and month that it spells out, or that its language always has; else null.</summary>
    public DateOrder? DateOrder =>
        AllWords.FirstOrDefault(word => word is "dd" or "gg" or "jj" or "tt" or "mm") switch
        {
            "mm" when AllWords.Contains("dd") && !AllWords.TakeWhile(word => word != "mm").Contains("yyyy") => Feeds
                .DateOrder
                .MonthFirst,
            "dd" or "gg" or "jj" or "tt" => Feeds.DateOrder.DayFirst,
            _ => HasAnyWord(["datum", "fecha", "dato", "horodate"]) ? Feeds.DateOrder.DayFirst : null,
        };

    /// <summary>Whether it names the end of an interval.</summary>
    public bool IsEnd => HasAnyWord(EndWords);

    /// <summary>The text that stands where a unit would, so that an unknown unit is refused and not ignored.</summary>
    public string? UnitLikeText
    {
        get
        {
            if (_lastBracketedText is not null)
            {
                return _lastBracketedText;
            }
            var ratio = TrailingRatio().Match(_withoutRemarks);
            return ratio.Success && InLatinScript() is null ? ratio.Value : null;
        }
    }

    /// <summary>Whether it has the given name, ignoring case, punctuation and any unit in brackets.</summary>
    public bool HasName(string name)
    {
        var wanted = Normalise(name);
        var isCalledSo = Normalise(Text) == wanted || string.Concat(_words) == wanted || InLatinScript() == wanted;
        return isCalledSo || (AsWritten != this && AsWritten.HasName(name));
    }

    /// <summary>This column under a heading that says plainly what it holds.</summary>
    public ColumnHeading Explained(string meaning) => new(Column, meaning) { AsWritten = AsWritten };

    public bool SharesAWordWith(ColumnHeading other) => HasAnyWord(other._words);

    public bool HasAnyWord(IEnumerable<string> words) => words.Any(_words.Contains);

    /// <summary>Whether it names the quantity, or states a unit that only that quantity has.</summary>
    public bool Measures(Quantity quantity)
    {
        var isCatchmentArea = quantity == Quantity.Section && HasAnyWord(["km2", "catchment", "drainage"]);
        var isMoney = quantity == Quantity.Power && (HasAnyWord(CurrencyWords) || Measures(Quantity.Price));
        if (IsQualityFlag || isCatchmentArea || isMoney || IsPressure)
        {
            return false;
        }
        if (QuantityWords[quantity].Any(HasQuantityWord))
        {
            return true;
        }
        var isKnownByUnit = quantity is Quantity.Flow or Quantity.Power or Quantity.Price;
        return isKnownByUnit && StatedUnit(quantity) is { PerArea: false };
    }

    /// <summary>The unit in brackets, else the longest ending of the text that is a unit, else null.</summary>
    public Unit? StatedUnit(Quantity quantity)
    {
        if (_lastBracketedText is not null && Units.Find(quantity, _lastBracketedText) is { } bracketedUnit)
        {
            return bracketedUnit;
        }
        var endings = WordStart().Matches(_withoutRemarks).Select(start => _withoutRemarks[start.Index..]);

        // A unit of power or energy is no ordinary word, so it may stand anywhere, as in "kWh delivered".
        var words =
            quantity == Quantity.Power && UnitLikeText is null
                ? Text.Split(' ', '_').Where(word => word.Length > 1)
                : [];
        return endings
            .Concat(words)
            .Select(text => Units.Find(quantity, text))
            .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>A single letter names a quantity only as the first word. Later on it is part of a unit.</summary>
    private bool HasQuantityWord(string word) =>
        word.Length > 1 ? _words.Contains(word) : _words.FirstOrDefault() == word;

    /// <summary>A bilingual heading has its name in two scripts, with a slash between.</summary>
    private string? InLatinScript() => Text.Split('/') is [[> '\u02FF', ..], var latin] ? Normalise(latin) : null;

    private static string Normalise(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string[] Split(string words) => words.Split(' ');

    [GeneratedRegex(@"[(\[]([^)\]]*)[)\]]")]
    private static partial Regex Bracketed();

    /// <summary>Matches a word, which may also end at a change of case, as in meanFlow.</summary>
    [GeneratedRegex(@"\p{Lu}{2,}\p{Ll}*[0-9]*|\p{Lu}?[\p{Ll}0-9]+|\p{Lu}|\p{Lo}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^|(?<=[\s_,.-])|(?<=\p{Ll})(?<!/k)(?=\p{Lu})")]
    private static partial Regex WordStart();

    /// <summary>Matches an ending such as gal/min.</summary>
    [GeneratedRegex(@"[^\s_]+/[^\s_]+$")]
    private static partial Regex TrailingRatio();
}
