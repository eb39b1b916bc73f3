using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Schemes;

/// <summary>The flow at one place: a curve with a mean of about 1, which many places share, and this one's mean.</summary>
internal readonly record struct Hydrograph(FlowCurve Shape, double MeanM3s)
{
    public double At(double exceedancePct) => MeanM3s * Shape.At(exceedancePct);
}

/// <summary>Why a scheme that was tried is not among those chosen, in the order of asking.</summary>
internal enum Reason
{
    TooLittleFlow,
    TooLittleHead,
    NoKnickpoint,
    ExistingPlant,
    DamOrReservoir,
    ForbiddenArea,
    TooLittlePower,
    TooMuchPower,
    TooCostly,
    OverlapsACheaperScheme,
    TooNearACheaperScheme,
    NoSpareGridCapacity,
}

/// <summary>An intake and a powerhouse on one river, with the plant that would stand between them.</summary>
/// <param name="Intake">Its node.</param>
/// <param name="Powerhouse">Its node.</param>
/// <param name="LengthM">Along the river.</param>
/// <param name="LeatM">The part of that which needs a leat.</param>
/// <param name="HeadM">Gross.</param>
/// <param name="DesignM3s">The turbine's flow.</param>
/// <param name="ResidualM3s">What stays in the river.</param>
/// <param name="PowerKw">At the design flow.</param>
/// <param name="Connection">Where it joins the grid.</param>
internal sealed record Scheme(
    int Intake,
    int Powerhouse,
    double LengthM,
    double LeatM,
    double HeadM,
    double DesignM3s,
    double ResidualM3s,
    double PowerKw,
    Connection Connection
)
{
    public Design Design(SitingRules rules) => new(HeadM, LengthM, DesignM3s, ResidualM3s, rules);

    public Costs Costs(SitingRules rules) =>
        Schemes.Costs.Of(LeatM, HeadM, DesignM3s, PowerKw, Connection.DistanceKm, rules);

    public double EurKw(SitingRules rules) => Costs(rules).TotalEur / PowerKw;
}

/// <summary>A line or substation by its place among the user's features, or -1 for an assumed one.</summary>
internal readonly record struct Connection(int Feature, double DistanceKm);
