using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>Brings one column's numbers into our unit.</summary>
internal readonly struct Conversion(Quantity quantity, Unit unit, TableRequest request)
{
    public string UnitName => unit.Name ?? Units.Examples(quantity).Split(',')[0];

    /// <summary>The user's unit, else the heading's, else ours with a note.</summary>
    public static Conversion For(
        string source,
        Quantity quantity,
        Heading? heading,
        TableRequest request,
        List<string> notes
    )
    {
        var stated = Units.Chosen(quantity, request.Options) ?? heading?.StatedUnit(quantity);
        if (stated is null && heading?.UnitLikeText is { } text)
        {
            throw new InputException(
                $"{source}: '{text}' in '{heading.Text}' is not a unit of {quantity.Word()}. If it is {quantity.Word()}, set `unit:` to {Units.Examples(quantity)}."
            );
        }
        if (stated is { PerArea: true } && request.AreaKm2 is null)
        {
            throw new InputException(
                $"{source}: the flow is a depth, so it needs the catchment's area. Give `area_km2:` (or --area-km2)."
            );
        }
        var conversion = new Conversion(quantity, stated ?? Unit.Ours, request);
        if (stated is null)
        {
            notes.Add(
                $"{source}: the {quantity.Word()} states no unit and is taken as {conversion.UnitName}. Set `unit:` to confirm or change that."
            );
        }
        return conversion;
    }

    public Reading Apply(DateTimeOffset start, DateTimeOffset end, double value, Quality quality = Quality.Good)
    {
        var converted = unit.Convert(value * (request.Options.Scale ?? 1), end - start, request.AreaKm2 ?? double.NaN);
        // Dew makes evaporation slightly negative, and an idle plant draws power; any other negative amount is a code for a missing one.
        converted =
            (quantity == Quantity.Pet && converted is < 0 and > -1) || (quantity == Quantity.Power && converted < 0)
                ? 0
                : converted;
        return double.IsFinite(converted) && (converted >= 0 || quantity is Quantity.Temperature or Quantity.Level)
            ? new(start, end, converted, quality)
            : new(start, end, double.NaN, quality == Quality.Ice ? quality : Quality.Missing);
    }
}
