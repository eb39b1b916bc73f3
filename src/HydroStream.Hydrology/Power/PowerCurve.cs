namespace HydroStream.Hydrology.Power;

/// <summary>A plant's output for any river flow and hour. It is not thread-safe.</summary>
/// <param name="plant">The plant.</param>
/// <param name="monthOf">Gives the local month of an hour, 1 to 12.</param>
internal sealed class PowerCurve(Plant plant, Func<Hour, int> monthOf)
{
    /// <summary>An outage counts as the limit only when it costs more than this share of the power.</summary>
    private const double OutageTolerance = 1e-3;

    private readonly Dispatch _allTurbines = new(plant, plant.Turbines);
    private readonly double _limitKw = plant.MaxPowerKw ?? double.MaxValue;
    private readonly Dictionary<string, Dispatch> _dispatchByStoppedTurbines = [];

    public Plant Plant => plant;

    public double CapacityKw => Math.Min(_allTurbines.CapacityKw, _limitKw);

    public PlantOutput At(double riverM3s, Hour hour) => At(riverM3s, ResidualFlowMonth(hour), OutageDispatch(hour));

    /// <summary>The power of every value of a flow series.</summary>
    public HourlySeries ToPowerSeries(HourlySeries riverM3s)
    {
        var powerKw = new float[riverM3s.Values.Length];
        var written = 0;
        for (var hour = riverM3s.Range.Start; hour < riverM3s.Range.End; hour++)
        {
            // An hour's traces share their month and their outages.
            var month = ResidualFlowMonth(hour);
            var outageDispatch = OutageDispatch(hour);
            foreach (var flowM3s in riverM3s.Row(hour))
            {
                powerKw[written] = (float)At(flowM3s, month, outageDispatch).PowerKw;
                written++;
            }
        }
        return new HourlySeries(riverM3s.Range.Start, powerKw, riverM3s.Columns);
    }

    /// <summary>What the plant may take from a river in an hour, after the residual flow.</summary>
    public double UsableM3s(double riverM3s, Hour hour) => plant.UsableM3s(riverM3s, ResidualFlowMonth(hour));

    /// <summary>The river flow that leaves the plant a given flow in an hour.</summary>
    public double RiverM3sFor(double usableM3s, Hour hour) => plant.RiverM3sFor(usableM3s, ResidualFlowMonth(hour));

    /// <summary>The turbines that are in service in an hour. Their power is not yet limited to the capacity.</summary>
    public Dispatch InService(Hour hour) => OutageDispatch(hour) ?? _allTurbines;

    /// <summary>
    /// The capacity that is left when one or more turbines are out, for each way of losing them in turn.
    /// </summary>
    public IEnumerable<double> CapacitiesWithUnitsOutKw()
    {
        var count = plant.Turbines.Count;
        var losses = Enumerable
            .Range(0, count)
            .SelectMany(first =>
                Enumerable
                    .Range(1, count - 1)
                    .Select(lost => Enumerable.Range(first, lost).Select(unit => unit % count))
            );
        return losses
            .DistinctBy(units => units.Sum(unit => plant.Turbines[unit].DesignFlowM3s))
            .Select(units => DispatchWithout([.. units]).CapacityKw);
    }

    /// <summary>The lowest river flow at which the plant runs.</summary>
    public double CutInRiverM3s(Hour hour)
    {
        var lowestCutInM3s = plant.Turbines.Select(turbine => turbine.CutInM3s).DefaultIfEmpty().Min();
        return plant.RiverM3sFor(lowestCutInM3s, monthOf(hour));
    }

    /// <summary>The lowest river flow at which all turbines are at full load.</summary>
    public double RatedRiverM3s(Hour hour) => plant.RiverM3sFor(plant.RatedFlowM3s, monthOf(hour));

    /// <summary>Skips the calendar when the residual flow is the same in every month.</summary>
    private int ResidualFlowMonth(Hour hour) => plant.ResidualM3s.Count > 1 ? monthOf(hour) : 1;

    private PlantOutput At(double riverM3s, int month, Dispatch? outageDispatch)
    {
        if (riverM3s >= plant.ShutdownM3s)
        {
            return new PlantOutput(PowerKw: 0, Limit.Flood);
        }

        var usableM3s = plant.UsableM3s(riverM3s, month);
        var possibleKw = Math.Min(_allTurbines.PowerKw(usableM3s), CapacityKw);
        if (outageDispatch is not null)
        {
            var reducedKw = outageDispatch.PowerKw(usableM3s);
            var areAllStopped = outageDispatch.RatedM3s == 0;
            if (areAllStopped || reducedKw < possibleKw * (1 - OutageTolerance))
            {
                return new PlantOutput(reducedKw, Limit.Outage);
            }
        }

        if (possibleKw > 0)
        {
            return new PlantOutput(possibleKw, possibleKw >= CapacityKw ? Limit.Capacity : Limit.Flow);
        }
        var isAllResidual = usableM3s == 0 && riverM3s > 0;
        return new PlantOutput(PowerKw: 0, isAllResidual ? Limit.ResidualFlow : Limit.CutIn);
    }

    /// <summary>The dispatch of the turbines that an outage leaves running; null when there is no outage.</summary>
    private Dispatch? OutageDispatch(Hour hour)
    {
        SortedSet<int>? stopped = null;
        for (var i = 0; i < plant.Outages.Count; i++)
        {
            var outage = plant.Outages[i];
            if (outage.Hours.Contains(hour))
            {
                var stopsAll = outage.Turbines.Count == 0;
                stopped ??= [];
                stopped.UnionWith(stopsAll ? Enumerable.Range(0, plant.Turbines.Count) : outage.Turbines);
            }
        }
        return stopped is null ? null : DispatchWithout(stopped);
    }

    private Dispatch DispatchWithout(SortedSet<int> stopped)
    {
        var key = string.Join(',', stopped);
        if (!_dispatchByStoppedTurbines.TryGetValue(key, out var dispatch))
        {
            dispatch = new Dispatch(plant, plant.Turbines.Where((_, index) => !stopped.Contains(index)));
            _dispatchByStoppedTurbines[key] = dispatch;
        }
        return dispatch;
    }
}
