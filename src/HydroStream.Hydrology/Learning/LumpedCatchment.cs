using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Learning;

/// <summary>Some land taken as one unit, with its mean weather. Many parameter sets can run on it at once.</summary>
/// <param name="Unit">The land, as a reach that is its own outlet.</param>
/// <param name="Climate">What evaporation needs besides the weather.</param>
/// <param name="Weather">Its weather, in one column.</param>
internal sealed record LumpedCatchment(Reach Unit, Climate Climate, Forcing Weather)
{
    public ReachTree Tree => new([Unit]);

    /// <summary>The flow in m³/s, by set and then by row.</summary>
    /// <param name="sets">The parameter sets.</param>
    /// <param name="warmUp">Hours that are run beforehand, to fill the stores.</param>
    /// <param name="hours">The hours whose flow is wanted.</param>
    /// <param name="hoursPerRow">Each row of the result is the mean of this many hours.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[][] Run(IReadOnlyList<ModelParameters> sets, HourRange warmUp, HourRange hours, int hoursPerRow)
    {
        var model = new RunoffModel(Tree.Repeated(sets.Count), sets, Climate);
        model.Run(Weather, warmUp, reaches: [], flowM3s: []);

        float[][] flowsM3s = [.. sets.Select(_ => new float[hours.Length / hoursPerRow])];
        var sumsM3s = new double[sets.Count];
        var hour = hours.Start;
        for (var row = 0; row < flowsM3s[0].Length; row++)
        {
            Array.Clear(sumsM3s);
            for (var end = hour + hoursPerRow; hour < end; hour++)
            {
                TensorPrimitives.Add(sumsM3s, model.Step(Weather, hour)[..sets.Count], sumsM3s);
            }
            for (var set = 0; set < sumsM3s.Length; set++)
            {
                flowsM3s[set][row] = (float)(sumsM3s[set] / hoursPerRow);
            }
        }
        return flowsM3s;
    }
}
