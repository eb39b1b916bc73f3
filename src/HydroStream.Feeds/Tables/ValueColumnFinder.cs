using HydroStream.Feeds.Dialects;

namespace HydroStream.Feeds.Tables;

/// <summary>Finds the columns of a <see cref="RowLayout"/> that may hold a quantity.</summary>
internal sealed class ValueColumnFinder(TableOutline outline, TableRequest request, List<ColumnHeading> headings)
{
    private const int MostHeadingsListed = 12;

    private static readonly string[] ExtremeWords = ["min", "tmin", "minimum", "max", "tmax", "maximum"];

    /// <summary>These headings say that a column holds the values, but not of what.</summary>
    private static readonly string[] UnnamedHeadings =
    [
        "value",
        "values",
        "mean",
        "mean value",
        "read value",
        "daily mean",
        "volume",
        "amount",
        "state",
        "reading",
        "result",
        "wert",
        "mittelwert",
        "mittel",
        "tagesmittel",
        "tagesmittelwert",
        "messwert",
        "menge",
        "valeur",
        "valor",
        "valore",
        "verdi",
        "waarde",
        "värde",
    ];

    public static bool IsUnnamed(ColumnHeading heading) => UnnamedHeadings.Any(heading.HasName);

    public static InputException NoColumnError(TableOutline outline, TableRequest request)
    {
        var wanted = string.Join(" or ", request.Quantities.Select(Units.DisplayName));
        if (outline.Preamble.Subject is { } subject && !request.Quantities.Any(subject.Measures))
        {
            return outline.Error(
                $"the file says that it holds '{Sheet.Excerpt(subject.Text)}', which is not {wanted}."
            );
        }
        if (request.Quantities.Count > 1 && outline.Headings.Find(IsUnnamed) is { } values)
        {
            return outline.Error($"the file does not say what '{values.Text}' holds. Set `variable:` (or --variable).");
        }

        var names = outline
            .Headings.Select(heading => heading.Text)
            .Where(text => text is not ("" or ColumnHeading.NoQuantity));
        var listed = string.Join(", ", names.Distinct().Take(MostHeadingsListed).Select(Sheet.Excerpt));
        return outline.Error(
            $"no column of '{(listed.Length > 0 ? listed : outline.TopRows[0])}' is known as {wanted}. "
                + $"Name it with `columns: {{ {request.Quantities[0].ColumnName()}: … }}`."
        );
    }

    /// <summary>
    /// The column that the user chose, else those named after the quantity, else one that has no name.
    /// </summary>
    public List<ColumnHeading> Find(Quantity quantity, List<string> notes)
    {
        var chosenNames = request.Options.Columns;
        var chosenName = chosenNames.GetValueOrDefault(quantity.ColumnName())
            ?? chosenNames.GetValueOrDefault(quantity.DisplayName());
        if (chosenName is not null)
        {
            return Chosen(quantity, chosenName);
        }
        var named = headings.FindAll(heading =>
            MayHoldValues(heading) && heading.Measures(quantity) && !HoldsOnlyWords(heading)
        );
        named.RemoveAll(heading => quantity == Quantity.Precipitation && HoldsPressure(heading));
        if (named.Count == 0)
        {
            named = NamedInLegend(quantity);
        }

        if (quantity == Quantity.Power)
        {
            named = MeterColumns.OfOutput(named.Count > 0 ? named : headings.FindAll(MeterColumns.HasObisCode));
        }
        if (quantity == Quantity.Price && request.PriceZone is { } zone && named.Count > 1)
        {
            named = InZone(named, zone);
        }
        return named.Count > 0 ? PreferExactName(WithoutSecondary(quantity, named, notes)) : UnnamedFor(quantity);
    }

    /// <summary>The one column that is called "value" or the like, else the only column of numbers.</summary>
    public List<ColumnHeading> Unnamed()
    {
        // Without a heading, a number to the left of the time is a station's or a row's.
        var firstColumn =
            outline.Header.Row is null && outline.Time.Columns[0] < headings.Count - 1 ? outline.Time.Columns[0] : 0;
        var numeric = headings.FindAll(heading =>
            heading.Column >= firstColumn && MayHoldValues(heading) && MayBeNumeric(heading)
        );
        var unnamed = numeric.FindAll(IsUnnamed);
        if (unnamed.Count > 0)
        {
            return unnamed.Count == 1 ? unnamed : [];
        }
        return
            numeric is [var only]
            && !Enum.GetValues<Quantity>().Any(only.Measures)
            && !only.IsPressure
            && !only.IsSecondary
            ? numeric
            : [];
    }

    private List<ColumnHeading> Chosen(Quantity quantity, string name)
    {
        var exactMatches = headings.FindAll(heading => heading.Text == name);
        var matches = exactMatches.Count > 0 ? exactMatches : headings.FindAll(heading => heading.HasName(name));

        // Where rows are labelled, the name of the one column of values stands for every label.
        var ofQuantity = matches.FindAll(heading => heading.Measures(quantity));
        matches = ofQuantity.Count > 0 ? ofQuantity : matches;
        return quantity == Quantity.Power ? MeterColumns.OfOutput(matches) : matches;
    }

    private List<ColumnHeading> InZone(List<ColumnHeading> prices, string zone)
    {
        var inZone = prices.FindAll(heading => PriceZones.IsNamedBy(zone, heading.Text));
        return inZone.Count > 0
            ? inZone
            : throw outline.Error(
                $"no column is named after the zone {zone}. "
                    + $"Choose one with `columns: {{ price_eur_mwh: \"{prices[0].Text}\" }}`."
            );
    }

    /// <summary>The columns whose codes a legend explains, as in "R6 = precipitation".</summary>
    private List<ColumnHeading> NamedInLegend(Quantity quantity)
    {
        var named = new List<ColumnHeading>();
        foreach (var heading in headings.Where(heading => MayHoldValues(heading) && MayBeNumeric(heading)))
        {
            // The unit is looked up later, since a legend's brackets hold remarks too.
            var name = outline.Preamble.LegendOf(heading)?.Split('(', '[', ',')[0] ?? "";
            if (heading.Explained(name) is var explained && explained.Measures(quantity))
            {
                named.Add(explained);
            }
        }

        return named;
    }

    /// <summary>Air pressure is called P too. It stays near 1,000 hPa, whether in hPa or in tenths.</summary>
    private bool HoldsPressure(ColumnHeading heading)
    {
        static bool IsLikePressure(string text) =>
            double.TryParse(text.Replace(',', '.'), out var value)
            && value is (> 600 and < 1100) or (> 6000 and < 11_000);

        var legend = new ColumnHeading(column: 0, outline.Preamble.LegendOf(heading) ?? "");
        var values = outline
            .TopRows.Select(row => row[heading.Column])
            .Where(text => !NumberParser.IsMissing(text))
            .ToList();
        return legend.IsPressure || (heading.HasName("p") && values.Count > 1 && values.TrueForAll(IsLikePressure));
    }

    private bool MayHoldValues(ColumnHeading heading) =>
        !outline.Time.Columns.Contains(heading.Column)
        && !heading.IsStation
        && !heading.IsQualityFlag
        && heading.Text != ColumnHeading.NoQuantity;

    /// <summary>A column such as "energy type" is named after a quantity and holds none.</summary>
    private bool HoldsOnlyWords(ColumnHeading heading) =>
        headings.Exists(other => other != heading && MayHoldValues(other) && MayBeNumeric(other))
        && outline.TopRows.TrueForAll(row => IsWord(row[heading.Column]));

    private static bool IsWord(string text) =>
        text.Length > 1 && char.IsLetter(text[0]) && !NumberParser.IsMissing(text);

    /// <summary>
    /// A maximum or the water's temperature is never taken for the plain quantity, and a running total only if it is
    /// alone. A minimum and a
    /// maximum temperature together do stand in for the mean.
    /// </summary>
    private List<ColumnHeading> WithoutSecondary(Quantity quantity, List<ColumnHeading> named, List<string> notes)
    {
        var plain = named.FindAll(heading => IsPlain(quantity, heading));
        var extremes = named.FindAll(heading =>
            heading.HasAnyWord(ExtremeWords) && !heading.HasAnyWord(["grass", "soil", "water", "dew"])
        );
        var hasNoMean = plain.TrueForAll(heading => outline.TopRows.TrueForAll(row => row[heading.Column].Length == 0));
        if (quantity == Quantity.Temperature && extremes.Count == 2 && hasNoMean)
        {
            return extremes;
        }

        if (plain.Count > 0)
        {
            return plain;
        }

        if (quantity == Quantity.Precipitation && named is [{ NamesCounter: true }])
        {
            return named;
        }

        notes.Add(
            $"{outline.Sheet.Source}: '{named[0].Text}' is not taken as {quantity.DisplayName()}. "
                + $"If it is, say so with `columns: {{ {quantity.ColumnName()}: … }}`."
        );
        return [];
    }

    /// <summary>
    /// Rain beside precipitation lacks the snow, and evaporation beside a potential one is from open water.
    /// </summary>
    private static List<ColumnHeading> PreferExactName(List<ColumnHeading> named)
    {
        var exact = named.FindAll(heading => !heading.HasAnyWord(["rain", "rainfall", "evap", "evaporation"]));
        var hasClearChoice =
            exact is [var only] && only.HasAnyWord(["precip", "precipitation", "pe", "pet", "etp", "et0", "eto"]);
        return hasClearChoice ? exact : named;
    }

    private static bool IsPlain(Quantity quantity, ColumnHeading heading)
    {
        var isWaterLevel = quantity == Quantity.Level && heading.HasAnyWord(["water"]);
        var isSimulatedPet = quantity == Quantity.Pet && heading.HasAnyWord(["sim"]);
        var isCounter = quantity == Quantity.Power && heading.NamesCounter;
        var isPeakTariff =
            quantity == Quantity.Power
            && heading.HasAnyWord(["peak"])
            && heading.StatedUnit(quantity) is { IsAmount: true };
        return !heading.IsSecondary || isWaterLevel || isSimulatedPet || isCounter || isPeakTariff;
    }

    /// <summary>
    /// A column without a name holds what the preamble names, else the one quantity that is asked for.
    /// </summary>
    private List<ColumnHeading> UnnamedFor(Quantity quantity)
    {
        var subject = outline.Preamble.Subject;
        var isMeant = subject?.Measures(quantity) ?? request.Quantities.Count == 1;
        return isMeant ? Unnamed() : [];
    }

    private bool MayBeNumeric(ColumnHeading heading)
    {
        var firstValue = outline.TopRows[0][heading.Column];
        var isMissing = NumberParser.IsMissing(firstValue) && (heading.Text.Length > 0 || firstValue.Length > 0);
        return NumberParser.IsNumeric(firstValue) || isMissing;
    }
}
