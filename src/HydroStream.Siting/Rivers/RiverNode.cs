namespace HydroStream.Siting.Rivers;

/// <summary>One cell of a stream.</summary>
/// <param name="Cell">Its index in the terrain's grid.</param>
/// <param name="Downstream">The next node, or <see cref="None"/> at the river's end.</param>
/// <param name="StepM">The distance to that node.</param>
/// <param name="AreaKm2">The area that drains through it.</param>
/// <param name="ElevationM">Its elevation in the DEM.</param>
internal readonly record struct RiverNode(int Cell, int Downstream, double StepM, double AreaKm2, double ElevationM)
{
    public const int None = -1;

    public bool IsOutlet => Downstream < 0;
}
