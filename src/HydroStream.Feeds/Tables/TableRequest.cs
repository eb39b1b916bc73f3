namespace HydroStream.Feeds.Tables;

/// <summary>What to take from a table.</summary>
/// <param name="Quantities">Those that the table has are read. It must have at least one.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="AreaKm2">The catchment's area, which turns a flow in mm into m³/s.</param>
internal sealed record TableRequest(IReadOnlyList<Quantity> Quantities, ReadOptions Options, double? AreaKm2 = null)
{
    /// <summary>Whether the table may hold forecast runs or members. Otherwise one that does is refused.</summary>
    public bool ReadsRuns { get; init; }

    /// <summary>
    /// The capacity of the plant whose meter is read, which tells a counter from the energy of a step.
    /// </summary>
    public double? CapacityKw { get; init; }

    /// <summary>The market whose column is taken from a table of several, such as CH.</summary>
    public string? PriceZone { get; init; }

    public bool IsWeather => Quantities[0] is Quantity.Precipitation or Quantity.Temperature or Quantity.Pet;
}
