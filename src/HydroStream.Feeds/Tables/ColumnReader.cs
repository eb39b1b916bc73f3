namespace HydroStream.Feeds.Tables;

/// <summary>The columns of a table that may hold one quantity.</summary>
internal sealed record QuantityColumns(Quantity Quantity, List<ColumnHeading> Headings);

/// <summary>Reads the value columns of one station's rows into series.</summary>
internal sealed class ColumnReader(TableOutline outline, TableRequest request, CellReader cells, ReadingLog log)
{
    /// <summary>Of several columns for one quantity the first is taken, provided that the others agree.</summary>
    public TableSeries ReadSeries(string station, QuantityColumns columns)
    {
        var quantity = columns.Quantity;
        var explained = columns.Headings.ConvertAll(heading => WithUnitFromPreamble(quantity, heading));
        if (quantity == Quantity.Power)
        {
            return new MeterReader(outline, request, cells, log).ReadSeries(station, explained);
        }
        var candidates = PreferRatesToDepths(quantity, explained);
        var heading = candidates[0];
        var conversion = ConversionFor(quantity, heading);
        var readings = cells.Converted(quantity, heading, conversion);

        var areDailyExtremes =
            quantity == Quantity.Temperature && candidates is [{ IsSecondary: true }, { IsSecondary: true }];
        foreach (var other in candidates.Skip(1))
        {
            var otherReadings = cells.Converted(quantity, other, ConversionFor(quantity, other));
            if (areDailyExtremes)
            {
                // The day's mean is taken to be halfway between its extremes.
                readings = [.. readings.Zip(otherReadings, (a, b) => a with { Value = (a.Value + b.Value) / 2 })];
            }
            else if (ColumnAgreement.Disagree(readings, otherReadings))
            {
                throw ColumnAgreement.Error(outline.Sheet, quantity, heading, other);
            }
        }
        return new TableSeries(station, quantity, readings, $"{conversion.UnitName} in '{heading.Text}'");
    }

    /// <summary>A depth beside a rate is the same flow, divided by somebody's figure for the area.</summary>
    private static List<ColumnHeading> PreferRatesToDepths(Quantity quantity, List<ColumnHeading> candidates)
    {
        var rates = candidates.FindAll(heading => heading.StatedUnit(quantity) is not { PerArea: true });
        return rates.Count > 0 ? rates : candidates;
    }

    private ColumnHeading WithUnitFromPreamble(Quantity quantity, ColumnHeading heading)
    {
        var statesUnit = heading.StatedUnit(quantity) is not null || heading.UnitLikeText is not null;
        var unit = statesUnit ? null : outline.Preamble.UnitOf(quantity, heading);
        return unit is null ? heading : heading.Explained($"{heading.Text} ({unit})");
    }

    private UnitConversion ConversionFor(Quantity quantity, ColumnHeading heading) =>
        UnitConversion.For(outline.Sheet.Source, quantity, heading, request, log.Notes);
}
