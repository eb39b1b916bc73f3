using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Hydrology.Runoff;

/// <summary>One unit's parameters. With these defaults the model is plain GR4H with CemaNeige.</summary>
internal record ModelParameters
{
    [Description("GR4H's X1."), Range(1.0, 20000)]
    public double SoilCapacityMm { get; init; } = 300;

    [Description("GR4H's X2; negative for a loss."), Range(-14.0, 14)]
    public double ExchangeMmPerHour { get; init; }

    [Description("GR4H's X3."), Range(1.0, 20000)]
    public double RoutingCapacityMm { get; init; } = 120;

    [Description("GR4H's X4."), Range(0.5, 480)]
    public double TimeBaseHours { get; init; } = 5;

    [Description("CemaNeige's Ct, per hour."), Range(0.0, 1)]
    public double SnowInertia { get; init; } = 0.95;

    [Description("CemaNeige's Kf."), Range(0.0, 10)]
    public double MeltMmPerDegreeHour { get; init; } = 0.16;

    [Description("The snow pack that covers a whole band."), Range(1.0, 5000)]
    public double FullCoverMm { get; init; } = 200;

    [Description("The speed of a flood wave in the river."), Range(0.05, 20)]
    public double CelerityMPerS { get; init; } = 1.5;

    [Description("How full the soil is when the record begins."), Range(0.0, 1)]
    public double StartingSoilShare { get; init; } = 0.4;

    [Description("How full the routing store is when the record begins."), Range(0.0, 1)]
    public double StartingRoutingShare { get; init; } = 0.2;

    [Description("Corrects the source's precipitation."), Range(0.1, 10)]
    public double PrecipitationFactor { get; init; } = 1;

    [Description("Corrects snowfall further, which gauges catch badly."), Range(0.1, 10)]
    public double SnowfallFactor { get; init; } = 1;

    [Description("Corrects potential evaporation."), Range(0.0, 10)]
    public double EvaporationFactor { get; init; } = 1;

    [Description("Added to the temperature that decides between rain and snow."), Range(-15.0, 15)]
    public double SnowfallWarmingC { get; init; }

    [Description("Added to the temperature that melts snow."), Range(-15.0, 15)]
    public double MeltWarmingC { get; init; }

    [Description("For a basin without elevations: the range of heights over which its snow lies."), Range(0.0, 6000)]
    public double ReliefM { get; init; }

    [Description("The share by which melt is faster at midsummer, and slower at midwinter."), Range(0.0, 1)]
    public double MeltSeasonality { get; init; }

    [
        Description("Further melt for each mm of rain and degree, standing for the wind and damp that come with it."),
        Range(0.0, 2)
    ]
    public double RainMeltPerDegree { get; init; }

    [Description("How much faster bare ice melts than snow."), Range(0.0, 10)]
    public double IceMeltFactor { get; init; } = 1.6;

    [Description("The water that leaves and litter hold back, and evaporate first."), Range(0.0, 100)]
    public double InterceptionMm { get; init; }

    [Description("The soil percolates as if it were this many times as deep; GR4H has 5.25."), Range(1.5, 100)]
    public double PercolationConstant { get; init; } = 5.25;

    [Description("The share of runoff that passes the routing store by; GR4H has 0.1."), Range(0.0, 1)]
    public double DirectShare { get; init; } = 0.1;

    [Description("The share of the soil's yield that goes to slow groundwater."), Range(0.0, 1)]
    public double GroundwaterShare { get; init; }

    [Description("How long water stays in the groundwater."), Range(0.1, 5000)]
    public double GroundwaterDays { get; init; } = 60;

    /// <summary>
    /// The parameters for a tree's units, given that these suit the whole basin as one unit. The rivers between the
    /// units delay the water too, so the unit hydrograph must delay it less.
    /// </summary>
    public ModelParameters ForUnitsOf(ReachTree tree)
    {
        // The mean delay of GR4H's first unit hydrograph is this share of its time base.
        const double DelayShare = 5 / 9.0;

        var travelHours = tree.MeanByArea(tree.LengthToOutletM) / CelerityMPerS / Hour.Seconds;
        var shortestHours = Math.Min(TimeBaseHours, Gr4hFor(tree).TimeBaseHours);
        return this with { TimeBaseHours = Math.Max(TimeBaseHours - travelHours / DelayShare, shortestHours) };
    }

    /// <summary>Plain GR4H for a river that nobody has measured: water takes longer to leave a larger unit.</summary>
    public static ModelParameters Gr4hFor(ReachTree tree)
    {
        var meanUnitKm2 = tree.AreaKm2 / tree.Count;
        var timeBaseHours = 2 * Math.Pow(meanUnitKm2, 0.3);
        return new ModelParameters { TimeBaseHours = Math.Clamp(timeBaseHours, min: 1, max: 48) };
    }

    /// <summary><see cref="Gr4hFor"/> with the extensions that suit most temperate upland rivers.</summary>
    public static ModelParameters ExtendedFor(ReachTree tree) =>
        Gr4hFor(tree) with
        {
            GroundwaterShare = 0.15,
            MeltSeasonality = 0.3,
            InterceptionMm = 1,
            ReliefM = 500,
        };
}
