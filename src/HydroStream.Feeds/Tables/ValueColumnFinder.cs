namespace HydroStream.Feeds.Tables;

/// <summary>Finds the columns of a <see cref="RowLayout"/> that may hold a quantity.</summary>
internal sealed class ValueColumnFinder(
    string source,
    TableRequest request,
    List<ColumnHeading> headings,
    TimeColumns time,
    Row firstDataRow
)
{
    private static readonly string[] ExtremeWords = ["min", "tmin", "minimum", "max", "tmax", "maximum"];

    /// <summary>The column that the user chose, else those named after the quantity, else a lone numeric one.</summary>
    public List<ColumnHeading> Find(Quantity quantity, List<string> notes)
    {
        var chosenNames = request.Options.Columns;
        var chosenName = chosenNames.GetValueOrDefault(quantity.ColumnName())
            ?? chosenNames.GetValueOrDefault(quantity.DisplayName());
        if (chosenName is not null)
        {
            var exactMatches = headings.FindAll(heading => heading.Text == chosenName);
            return exactMatches.Count > 0 ? exactMatches : headings.FindAll(heading => heading.HasName(chosenName));
        }
        var valueHeadings = headings.FindAll(MayHoldValues);
        var named = valueHeadings.FindAll(heading => heading.Measures(quantity));
        return named.Count > 0 ? WithoutSecondary(quantity, named, notes) : LoneNumericColumn(valueHeadings);
    }

    private bool MayHoldValues(ColumnHeading heading) =>
        !time.Columns.Contains(heading.Column) && !heading.IsStation && !heading.IsQualityFlag;

    /// <summary>
    /// A maximum, a running total or the water's temperature is never taken for the plain quantity. A minimum and a
    /// maximum temperature together do stand in for the mean.
    /// </summary>
    private List<ColumnHeading> WithoutSecondary(Quantity quantity, List<ColumnHeading> named, List<string> notes)
    {
        var plain = named.FindAll(heading => IsPlain(quantity, heading));
        if (plain.Count > 0)
        {
            return plain;
        }
        var extremes = named.FindAll(heading => heading.HasAnyWord(ExtremeWords));
        if (quantity == Quantity.Temperature && extremes.Count == 2)
        {
            return extremes;
        }
        notes.Add(
            $"{source}: '{named[0].Text}' is not taken as {quantity.DisplayName()}. "
                + $"If it is, say so with `columns: {{ {quantity.ColumnName()}: … }}`."
        );
        return [];
    }

    private static bool IsPlain(Quantity quantity, ColumnHeading heading)
    {
        var isWaterLevel = quantity == Quantity.Level && heading.HasAnyWord(["water"]);
        var isSimulatedPet = quantity == Quantity.Pet && heading.HasAnyWord(["sim"]);
        return !heading.IsSecondary || isWaterLevel || isSimulatedPet;
    }

    /// <summary>A lone column of numbers is the one quantity asked for, unless it is named after another.</summary>
    private List<ColumnHeading> LoneNumericColumn(List<ColumnHeading> valueHeadings)
    {
        var numeric = valueHeadings.FindAll(MayBeNumeric);
        if (request.Quantities.Count != 1 || numeric.Count != 1)
        {
            return [];
        }
        var namesAnotherQuantity = Enum.GetValues<Quantity>().Any(numeric[0].Measures);
        return namesAnotherQuantity ? [] : numeric;
    }

    private bool MayBeNumeric(ColumnHeading heading)
    {
        var firstValue = firstDataRow[heading.Column];
        return NumberParser.IsNumeric(firstValue) || (heading.Text.Length > 0 && NumberParser.IsMissing(firstValue));
    }
}
