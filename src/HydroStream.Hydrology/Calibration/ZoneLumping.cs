using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Calibration;

/// <summary>Simplifies a calibration problem by merging the units of each gauge's zone into one unit.</summary>
internal sealed class ZoneLumping
{
    /// <summary>Keeps a zone with no land from causing a division by zero.</summary>
    private const double MinZoneKm2 = 1e-9;

    private readonly CalibrationProblem _problem;
    private readonly IReadOnlyList<Reach> _reaches;
    private readonly int[] _zoneOfUnit;
    private readonly double[] _zoneKm2;

    public ZoneLumping(CalibrationProblem problem)
    {
        _problem = problem;
        _reaches = problem.Tree.Reaches;
        _zoneOfUnit = problem.Zones();
        _zoneKm2 = new double[problem.Targets.Count];
        for (var zone = 0; zone < _zoneKm2.Length; zone++)
        {
            _zoneKm2[zone] = Math.Max(UnitsOf(zone).Sum(unit => unit.AreaKm2), MinZoneKm2);
        }
    }

    public CalibrationProblem Build()
    {
        var tree = new ReachTree([.. Enumerable.Range(0, _zoneKm2.Length).Select(MergeUnits)]);
        var forcing = new Forcing(
            MeanByZone(_problem.Forcing.PrecipitationMm),
            MeanByZone(_problem.Forcing.TemperatureC),
            MeanByZone(_problem.Forcing.PetMm)
        );
        var targets = _problem.Targets.Select((target, zone) => target with { Reach = zone });
        return _problem with { Tree = tree, Forcing = forcing, Targets = [.. targets] };
    }

    private IEnumerable<Reach> UnitsOf(int zone) => _reaches.Where((_, unit) => _zoneOfUnit[unit] == zone);

    private Reach MergeUnits(int zone)
    {
        // The merged link follows the river from this zone's gauge down to the next gauge.
        var reach = _problem.Targets[zone].Reach;
        var linkLengthM = 0.0;
        do
        {
            linkLengthM += _reaches[reach].LinkLengthM;
            reach = _reaches[reach].Downstream;
        } while (LiesBetweenGauges(reach));

        var downstreamZone = reach < 0 ? CalibrationProblem.NoZone : _zoneOfUnit[reach];
        return ReachTree.Merge([.. UnitsOf(zone)]) with { Downstream = downstreamZone, LinkLengthM = linkLengthM };
    }

    private bool LiesBetweenGauges(int reach)
    {
        if (reach < 0 || _zoneOfUnit[reach] == CalibrationProblem.NoZone)
        {
            return false;
        }
        var nextGauge = _problem.Targets[_zoneOfUnit[reach]];
        return nextGauge.Reach != reach;
    }

    /// <summary>Averages a series over each zone by area. It has a column for each unit, or one for all.</summary>
    private HourlySeries MeanByZone(HourlySeries series)
    {
        var unitCount = _zoneOfUnit.Length;
        var zoneCount = _zoneKm2.Length;
        var means = new float[series.Range.Length * zoneCount];
        for (var hour = 0; hour < series.Range.Length; hour++)
        {
            for (var unit = 0; unit < unitCount; unit++)
            {
                var zone = _zoneOfUnit[unit];
                if (zone != CalibrationProblem.NoZone)
                {
                    var value = series.Values[series.Columns == 1 ? hour : hour * unitCount + unit];
                    means[hour * zoneCount + zone] += (float)(value * _reaches[unit].AreaKm2 / _zoneKm2[zone]);
                }
            }
        }
        return new HourlySeries(series.Range.Start, means, zoneCount);
    }
}
