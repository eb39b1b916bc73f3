using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Turns one column's numbers into readings in the standard unit.</summary>
internal readonly struct UnitConversion(Quantity quantity, Unit unit, TableRequest request)
{
    /// <summary>Dew makes evaporation slightly negative, but not as low as this.</summary>
    private const double DewLimitMm = -1;

    public Unit Unit => unit;

    public string UnitName => unit.Name ?? Units.Examples(quantity).Split(',')[0];

    /// <summary>Takes the unit that the user chose, else the heading's, else the standard one with a note.</summary>
    public static UnitConversion For(
        string source,
        Quantity quantity,
        ColumnHeading? heading,
        TableRequest request,
        List<string> notes
    )
    {
        // A user who gives a scale has already allowed for whatever the heading does not say.
        heading = request.Options.Scale is null ? heading : heading?.AsWritten;
        var statedUnit = Units.FromOptions(quantity, request.Options) ?? heading?.StatedUnit(quantity);
        if (statedUnit is { PerArea: true } && request.AreaKm2 is null)
        {
            throw new InputException(
                $"{source}: the flow is a depth, so it needs the catchment's area. Give `area_km2:` (or --area-km2)."
            );
        }
        if (statedUnit is not null)
        {
            return new UnitConversion(quantity, statedUnit, request);
        }
        if (heading?.UnitLikeText is { } unknownUnit)
        {
            throw new InputException(
                $"{source}: '{unknownUnit}' in '{heading.Text}' is not a unit of {quantity.DisplayName()}. "
                    + $"If it is {quantity.DisplayName()}, set `unit:` to {Units.Examples(quantity)}."
            );
        }
        var assumed = new UnitConversion(quantity, Unit.Standard, request);
        notes.Add(
            $"{source}: the {quantity.DisplayName()} states no unit and is taken as {assumed.UnitName}. "
                + "Set `unit:` to confirm or change that."
        );
        return assumed;
    }

    public Reading Apply(Reading written) => Apply(written.Start, written.End, written.Value, written.Quality);

    public Reading Apply(DateTimeOffset start, DateTimeOffset end, double value, Quality quality = Quality.Good)
    {
        var scaled = value * (request.Options.Scale ?? 1);
        var converted = unit.Convert(scaled, end - start, request.AreaKm2 ?? double.NaN);

        var isDew = quantity == Quantity.Pet && converted is < 0 and > DewLimitMm;
        var isIdlePlantDrawingPower = quantity == Quantity.Power && converted < 0;
        if (isDew || isIdlePlantDrawingPower)
        {
            converted = 0;
        }

        // Any other negative amount is a code for a missing value.
        var mayBeNegative = quantity is Quantity.Temperature or Quantity.Level or Quantity.Price;
        if (double.IsFinite(converted) && (converted >= 0 || mayBeNegative))
        {
            return new Reading(start, end, converted, quality);
        }
        return new Reading(start, end, double.NaN, quality == Quality.Ice ? Quality.Ice : Quality.Missing);
    }
}
