using MathNet.Numerics.Interpolation;

namespace HydroStream.Hydrology.Power;

/// <summary>A point of a measured part-load curve; both values run from 0 to 1.</summary>
internal sealed record EfficiencyPoint(double FlowShare, double Efficiency);

/// <summary>One generating unit.</summary>
internal sealed record Turbine(TurbineType Type, double DesignFlowM3s)
{
    public const double DefaultCutInShare = 0.1;
    public const int DefaultJets = 3;

    /// <summary>Caps every generic curve, because the Pelton formula exceeds 100 % for very small machines.</summary>
    private const double MaxGenericEfficiency = 0.93;

    /// <summary>The unit stops below this flow.</summary>
    public double CutInM3s { get; init; } = DefaultCutInShare * DesignFlowM3s;

    public int Jets { get; init; } = DefaultJets;

    /// <summary>A measured efficiency curve in order of rising flow. If given, it replaces the generic one.</summary>
    public IReadOnlyList<EfficiencyPoint> Measured { get; init; } = [];

    /// <summary>The usual choice for a head and flow, within ESHA's (2004) head ranges.</summary>
    public static TurbineType SuggestType(double netHeadM, double designFlowM3s) =>
        netHeadM switch
        {
            < 5 => TurbineType.Kaplan,
            < 25 when designFlowM3s >= 1 => TurbineType.Kaplan,
            < 50 when designFlowM3s < 1 => TurbineType.Crossflow,
            < 100 when designFlowM3s < 1 => TurbineType.Turgo,
            < 150 when designFlowM3s >= 1 => TurbineType.Francis,
            < 350 when designFlowM3s >= 4 => TurbineType.Francis,
            _ => TurbineType.Pelton,
        };

    /// <summary>Efficiency as a function of the share of the design flow.</summary>
    public Func<double, double> EfficiencyCurve(double ratedHeadM)
    {
        if (Measured.Count > 0)
        {
            var line = LinearSpline.InterpolateSorted(
                [.. Measured.Select(point => point.FlowShare)],
                [.. Measured.Select(point => point.Efficiency)]
            );
            return share => line.Interpolate(Math.Clamp(share, Measured[0].FlowShare, Measured[^1].FlowShare));
        }
        return PartLoad.Curve(Type, ratedHeadM, DesignFlowM3s, Jets, MaxGenericEfficiency);
    }
}
