namespace HydroStream.Feeds.Weather;

/// <summary>The few points at which Open-Meteo is asked for a basin's weather. Each counts against the quota.</summary>
/// <param name="Positions">Where they lie.</param>
/// <param name="HeightsM">The mean height of the land that each stands for; null if the basin has no heights.</param>
internal sealed record OpenMeteoPoints(GeoPoint[] Positions, double[]? HeightsM)
{
    private const int MaxPoints = 12;
    private const double FinestMeshDeg = 0.05;
    private const double MeshGrowth = 1.5;

    /// <summary>This is about one cell of ERA5's precipitation, so more points would bring little more.</summary>
    private const double LargestAreaOfOnePointKm2 = 500;

    public static OpenMeteoPoints Of(Footprint footprint)
    {
        var parts = footprint.UnitCount == 1 ? DivideOneUnit(footprint) : GroupUnits(footprint);
        double[]? heightsM = footprint.UnitHeightsM is { } unitHeightsM
            ? [.. parts.Select(part => MeanHeightM(part, unitHeightsM))]
            : null;
        return new OpenMeteoPoints([.. parts.Select(Footprint.Centre)], heightsM);
    }

    /// <summary>
    /// Without heights, a temperature holds at the ground under its point. The basin's position is often an intake on
    /// the valley floor, so the land around it is sampled instead.
    /// </summary>
    private static List<AreaSample[]> DivideOneUnit(Footprint footprint)
    {
        var isSmall = footprint.Samples.Sum(sample => sample.AreaKm2) <= LargestAreaOfOnePointKm2;
        if (isSmall && footprint.UnitHeightsM is not null)
        {
            return [footprint.Samples.ToArray()];
        }
        var centre = Footprint.Centre(footprint.Samples);
        var quarters = footprint.Samples.GroupBy(sample =>
            (sample.Point.Lat > centre.Lat, sample.Point.Lon > centre.Lon)
        );
        return [.. quarters.Select(quarter => quarter.ToArray())];
    }

    /// <summary>Groups the units on the finest mesh that gives few enough groups.</summary>
    private static List<AreaSample[]> GroupUnits(Footprint footprint)
    {
        var units = footprint
            .Samples.GroupBy(sample => sample.Unit)
            .OrderBy(unit => unit.Key)
            .Select(unit => new AreaSample(unit.Key, Footprint.Centre(unit), unit.Sum(sample => sample.AreaKm2)))
            .ToList();
        var meshDeg = FinestMeshDeg;
        while (true)
        {
            var groups = units
                .GroupBy(unit => (Math.Floor(unit.Point.Lat / meshDeg), Math.Floor(unit.Point.Lon / meshDeg)))
                .ToList();
            if (groups.Count <= MaxPoints)
            {
                return groups.ConvertAll(group => group.ToArray());
            }
            meshDeg *= MeshGrowth;
        }
    }

    private static double MeanHeightM(AreaSample[] part, IReadOnlyList<double> unitHeightsM) =>
        part.Sum(sample => unitHeightsM[sample.Unit] * sample.AreaKm2) / part.Sum(sample => sample.AreaKm2);
}
