namespace HydroStream.Feeds.Tables;

/// <summary>Finds the columns of a <see cref="RowLayout"/> that may hold a quantity.</summary>
internal sealed class ValueColumnFinder(
    string source,
    TableRequest request,
    List<Heading> headings,
    TimeColumns time,
    Row firstDataRow
)
{
    private static readonly string[] ExtremeWords = ["min", "tmin", "minimum", "max", "tmax", "maximum"];

    /// <summary>The column that the user chose, else those named after the quantity, else a lone numeric one.</summary>
    public List<Heading> Find(Quantity quantity, List<string> notes)
    {
        var chosenNames = request.Options.Columns;
        var chosenName = chosenNames.GetValueOrDefault(quantity.Column())
            ?? chosenNames.GetValueOrDefault(quantity.Word());
        if (chosenName is not null)
        {
            var exactMatches = headings.FindAll(heading => heading.Text == chosenName);
            return exactMatches.Count > 0 ? exactMatches : headings.FindAll(heading => heading.Is(chosenName));
        }
        var valueHeadings = headings.FindAll(MayHoldValues);
        var named = valueHeadings.FindAll(heading => heading.Measures(quantity));
        return named.Count > 0 ? WithoutSecondary(quantity, named, notes) : LoneNumericColumn(valueHeadings);
    }

    private bool MayHoldValues(Heading heading) =>
        !time.Columns.Contains(heading.Column) && !heading.IsStation && !heading.IsQualityFlag;

    /// <summary>
    /// A maximum, a running total or the water's temperature is never taken for the plain quantity. A minimum and a
    /// maximum temperature together do stand in for the mean.
    /// </summary>
    private List<Heading> WithoutSecondary(Quantity quantity, List<Heading> named, List<string> notes)
    {
        var plain = named.FindAll(heading => IsPlain(quantity, heading));
        if (plain.Count > 0)
        {
            return plain;
        }
        var extremes = named.FindAll(heading => heading.HasAny(ExtremeWords));
        if (quantity == Quantity.Temperature && extremes.Count == 2)
        {
            return extremes;
        }
        notes.Add(
            $"{source}: '{named[0].Text}' is not taken as {quantity.Word()}. "
                + $"If it is, say so with `columns: {{ {quantity.Column()}: … }}`."
        );
        return [];
    }

    private static bool IsPlain(Quantity quantity, Heading heading)
    {
        var isWaterLevel = quantity == Quantity.Level && heading.HasAny(["water"]);
        var isSimulatedPet = quantity == Quantity.Pet && heading.HasAny(["sim"]);
        return !heading.IsSecondary || isWaterLevel || isSimulatedPet;
    }

    /// <summary>A lone column of numbers is the one quantity asked for, unless it is named after another.</summary>
    private List<Heading> LoneNumericColumn(List<Heading> valueHeadings)
    {
        var numeric = valueHeadings.FindAll(MayBeNumeric);
        if (request.Quantities.Count != 1 || numeric.Count != 1)
        {
            return [];
        }
        var namesAnotherQuantity = Enum.GetValues<Quantity>().Any(numeric[0].Measures);
        return namesAnotherQuantity ? [] : numeric;
    }

    private bool MayBeNumeric(Heading heading)
    {
        var firstValue = firstDataRow[heading.Column];
        return Numbers.IsNumeric(firstValue) || (heading.Text.Length > 0 && Numbers.IsMissing(firstValue));
    }
}
