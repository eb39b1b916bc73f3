namespace HydroStream.Hydrology.Power;

/// <summary>Why a plant makes no more than it does. The numbers are stored.</summary>
internal enum Limit : byte
{
    /// <summary>Running, and it could use more water.</summary>
    Flow = 0,

    /// <summary>At full load.</summary>
    Capacity = 1,

    /// <summary>Stopped: the usable flow is too small for any turbine.</summary>
    CutIn = 2,

    /// <summary>Stopped: all the water must stay in the river.</summary>
    ResidualFlow = 3,

    /// <summary>Stopped for high water.</summary>
    Flood = 4,

    /// <summary>Held back by a planned outage.</summary>
    Outage = 5,
}

internal readonly record struct Output(double PowerKw, Limit Limit);

/// <summary>A plant's output for any river flow and hour. Not for use by several threads at once.</summary>
/// <param name="plant">The plant.</param>
/// <param name="monthOf">The local month of an hour, 1 to 12.</param>
internal sealed class PowerCurve(Plant plant, Func<Hour, int> monthOf)
{
    private readonly Dispatch _allTurbines = new(plant, plant.Turbines);
    private readonly double _limitKw = plant.MaxPowerKw ?? double.MaxValue;
    private readonly Dictionary<string, Dispatch> _duringOutages = [];

    public Plant Plant => plant;

    public double CapacityKw => Math.Min(_allTurbines.CapacityKw, _limitKw);

    public Output At(double riverM3s, Hour hour) => At(riverM3s, Month(hour), Remaining(hour));

    /// <summary>The power of every value of a flow series.</summary>
    public HourlySeries Of(HourlySeries riverM3s)
    {
        var powerKw = new float[riverM3s.Values.Length];
        for (var (i, hour) = (0, riverM3s.Range.Start); i < powerKw.Length; hour++)
        {
            // An hour's traces share their month and their outages.
            var (month, remaining) = (Month(hour), Remaining(hour));
            foreach (var flowM3s in riverM3s.Row(hour))
            {
                powerKw[i++] = (float)At(flowM3s, month, remaining).PowerKw;
            }
        }
        return new(riverM3s.Range.Start, powerKw, riverM3s.Columns);
    }

    /// <summary>The least river flow at which the plant runs.</summary>
    public double CutInRiverM3s(Hour hour) =>
        plant.RiverM3sFor(plant.Turbines.Select(turbine => turbine.CutInM3s).DefaultIfEmpty().Min(), monthOf(hour));

    /// <summary>The river flow from which all turbines are full.</summary>
    public double RatedRiverM3s(Hour hour) => plant.RiverM3sFor(plant.RatedFlowM3s, monthOf(hour));

    private int Month(Hour hour) => plant.ResidualM3s.Count > 1 ? monthOf(hour) : 1;

    private Output At(double riverM3s, int month, Dispatch? remaining)
    {
        var usableM3s = plant.UsableM3s(riverM3s, month);
        if (riverM3s >= plant.ShutdownM3s)
        {
            return new(0, Limit.Flood);
        }
        var possibleKw = Math.Min(_allTurbines.PowerKw(usableM3s), CapacityKw);
        if (
            remaining is not null
            && remaining.PowerKw(usableM3s) is var reducedKw
            && (remaining.RatedM3s == 0 || reducedKw < possibleKw * (1 - 1e-3))
        )
        {
            return new(reducedKw, Limit.Outage);
        }
        return possibleKw switch
        {
            > 0 => new(possibleKw, possibleKw >= CapacityKw ? Limit.Capacity : Limit.Flow),
            _ => new(0, usableM3s == 0 && riverM3s > 0 ? Limit.ResidualFlow : Limit.CutIn),
        };
    }

    /// <summary>The turbines left running in an outage; null when there is none.</summary>
    private Dispatch? Remaining(Hour hour)
    {
        SortedSet<int>? stopped = null;
        for (var i = 0; i < plant.Outages.Count; i++)
        {
            if (plant.Outages[i] is var outage && outage.Hours.Contains(hour))
            {
                (stopped ??= []).UnionWith(
                    outage.Turbines.Count > 0 ? outage.Turbines : Enumerable.Range(0, plant.Turbines.Count)
                );
            }
        }
        return stopped is null ? null : Without(stopped);
    }

    private Dispatch Without(SortedSet<int> stopped)
    {
        var key = string.Join(',', stopped);
        return _duringOutages.GetValueOrDefault(key)
            ?? (_duringOutages[key] = new(plant, plant.Turbines.Where((_, i) => !stopped.Contains(i))));
    }
}
