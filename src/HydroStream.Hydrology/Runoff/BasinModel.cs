using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Runoff;

/// <summary>Turns a basin's weather into flow at the outlet of every reach, an hour at a time.</summary>
internal abstract class BasinModel(ReachTree tree)
{
    /// <summary>The flow from one mm an hour on one km².</summary>
    protected const double M3sPerMmKm2 = 1 / 3.6;

    protected ReachTree Tree => tree;

    /// <summary>Everything that one hour hands to the next.</summary>
    protected abstract IEnumerable<LaneArray> State { get; }

    /// <summary>Advances by one hour. A gap in precipitation counts as a dry hour.</summary>
    /// <returns>The hour's mean flow in m³/s by reach, valid until the next step.</returns>
    public abstract ReadOnlySpan<double> Step(Forcing forcing, Hour hour);

    /// <summary>Advances through <paramref name="hours"/>, writing each listed reach's flow to its series.</summary>
    public void Run(Forcing forcing, HourRange hours, ReadOnlySpan<int> reaches, ReadOnlySpan<HourlySeries> flowM3s)
    {
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            var flows = Step(forcing, hour);
            for (var i = 0; i < reaches.Length; i++)
            {
                flowM3s[i].Values[hour - flowM3s[i].Range.Start] = (float)flows[reaches[i]];
            }
        }
    }

    public double[] SaveState() => [.. State.SelectMany(field => field.Scalars.ToArray())];

    /// <summary>Resumes from what a model of the same basin and parameters saved.</summary>
    public void LoadState(ReadOnlySpan<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, State.Sum(field => field.Length) * Lanes.Count);
        foreach (var field in State)
        {
            state[..field.Scalars.Length].CopyTo(field.Scalars);
            state = state[field.Scalars.Length..];
        }
    }
}
