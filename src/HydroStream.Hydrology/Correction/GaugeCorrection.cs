namespace HydroStream.Hydrology.Correction;

/// <summary>Scales modelled flow by how the gauges compare with the model.</summary>
internal abstract class GaugeCorrection
{
    /// <summary>No observation older than this changes an hour, so a replay need read no further back.</summary>
    public const int MemoryHours = 30 * Hour.PerDay;

    /// <summary>The factor for a reach's modelled flow in each hour.</summary>
    public abstract double[] Factors(int reach);

    public HourlySeries Apply(int reach, HourlySeries modelM3s)
    {
        var factors = Factors(reach);
        var flowM3s = new float[factors.Length];
        for (var i = 0; i < flowM3s.Length; i++)
        {
            flowM3s[i] = (float)(modelM3s.Values[i] * factors[i]);
        }
        return new HourlySeries(modelM3s.Range.Start, flowM3s);
    }
}
