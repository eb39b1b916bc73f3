namespace HydroStream.Feeds.Tables;

/// <summary>What to take from a table.</summary>
/// <param name="Quantities">Those that the table has are read. It must have at least one.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="AreaKm2">The catchment's area, which turns a flow in mm into m³/s.</param>
internal sealed record TableRequest(IReadOnlyList<Quantity> Quantities, ReadOptions Options, double? AreaKm2 = null);
