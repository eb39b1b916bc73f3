namespace HydroStream.Storage.Documents;

/// <summary>A site or gauge on the reach tree.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Reach">The reach at whose outlet it stands.</param>
/// <param name="Position">Its position after snapping to the river.</param>
/// <param name="AreaKm2">
/// The area that drains to it. In a basin of one reach it may differ from the reach's, and scales its flow.
/// </param>
/// <param name="MovedM">How far snapping moved it.</param>
internal sealed record Station(string Id, int Reach, GeoPoint Position, double AreaKm2, double? MovedM)
{
    /// <summary>Its regional curve at 1, 2 … 100 %, if the basin has one.</summary>
    public double[]? RegionalM3s { get; init; }
}
