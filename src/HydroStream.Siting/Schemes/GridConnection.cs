namespace HydroStream.Siting.Schemes;

/// <summary>Where a scheme joins the grid: the index of one of the user's features, and the distance to it.</summary>
internal readonly record struct GridConnection(int Feature, double DistanceKm)
{
    /// <summary>Stands for a line of unlimited capacity, which is assumed when the user gives no grid.</summary>
    public const int AssumedFeature = -1;
}
