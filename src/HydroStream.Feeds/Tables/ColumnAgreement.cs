using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Compares two columns that both look like one quantity.</summary>
internal static class ColumnAgreement
{
    /// <summary>Two columns agree when their differences add up to at most this share of the first's total.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Columns that never have a value at the same time also count as disagreeing.</summary>
    public static bool Disagree(IEnumerable<Reading> first, IEnumerable<Reading> second)
    {
        var overlap = false;
        var totalDifference = 0.0;
        var total = 0.0;
        foreach (var (a, b) in first.Zip(second))
        {
            if (!double.IsNaN(a.Value) && !double.IsNaN(b.Value))
            {
                overlap = true;
                totalDifference += Math.Abs(a.Value - b.Value);
                total += Math.Abs(a.Value);
            }
        }
        return !overlap || totalDifference > Tolerance * total;
    }

    public static InputException Error(Sheet sheet, Quantity quantity, ColumnHeading first, ColumnHeading second) =>
        new(
            $"{sheet.Source}: '{first.Text}' and '{second.Text}' both look like {quantity.DisplayName()}, "
                + "and they disagree. "
                + $"Choose with `columns: {{ {quantity.ColumnName()}: \"{first.Text}\" }}`."
                + (quantity == Quantity.Price ? " If the columns are markets, `zone:` chooses too." : "")
        );
}
