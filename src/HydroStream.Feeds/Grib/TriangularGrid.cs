namespace HydroStream.Feeds.Grib;

/// <summary>
/// Identifies one of ICON's grids of triangles. Its messages hold a value for each cell, but no coordinates.
/// </summary>
/// <param name="Uuid">The message's uuidOfHGrid, which changes when the provider replaces the grid.</param>
/// <param name="CellCount">Tells the cells from the edges and corners, which have the same UUID.</param>
internal sealed record TriangularGrid(string Uuid, long CellCount)
{
    /// <summary>Returns null for a message on any other kind of grid.</summary>
    public static TriangularGrid? Of(GribMessage message) =>
        message.GetString("gridType") == "unstructured_grid"
            ? new TriangularGrid(message.GetString("uuidOfHGrid"), message.GetInteger("numberOfDataPoints"))
            : null;

    public static TriangularGrid? OfFirstMessage(string source, ReadOnlyMemory<byte> file)
    {
        using var exclusive = EcCodes.Lock.EnterScope();
        using var message = new GribMessage(source, GribFraming.Split(source, file)[0]);
        return Of(message);
    }
}
