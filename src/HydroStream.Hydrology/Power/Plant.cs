using System.Text.Json.Serialization;

namespace HydroStream.Hydrology.Power;

/// <summary>A planned stop of the listed turbines (counted from 0), or of all when none is listed.</summary>
internal sealed record Outage(HourRange Hours, IReadOnlyList<int> Turbines);

/// <summary>A run-of-river scheme: everything between the river's flow and the meter.</summary>
internal sealed record Plant(double GrossHeadM, IReadOnlyList<Turbine> Turbines)
{
    public const double DefaultHeadLossShare = 0.04;
    public const double DefaultGeneratorEfficiency = 0.96;

    /// <summary>The head loss at the rated flow. It grows with the square of the flow.</summary>
    public double HeadLossM { get; init; } = DefaultHeadLossShare * GrossHeadM;

    public double GeneratorEfficiency { get; init; } = DefaultGeneratorEfficiency;

    /// <summary>The flow that must stay in the river: none, one value, or one for each month.</summary>
    public IReadOnlyList<double> ResidualM3s { get; init; } = [];

    /// <summary>The share of the flow that must stay in the river; the larger of the two rules holds.</summary>
    public double ResidualShare { get; init; }

    /// <summary>The plant stops when the river carries this much or more.</summary>
    public double? ShutdownM3s { get; init; }

    /// <summary>A limit of the generator, grid connection or licence.</summary>
    public double? MaxPowerKw { get; init; }

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    [JsonIgnore]
    public double RatedFlowM3s => Turbines.Sum(turbine => turbine.DesignFlowM3s);

    [JsonIgnore]
    public double RatedHeadM => GrossHeadM - HeadLossM;

    public bool HasOutageIn(HourRange hours) => Outages.Any(outage => outage.Hours.Overlaps(hours));

    /// <summary>What the plant may take from the river in a month, 1 to 12.</summary>
    public double UsableM3s(double riverM3s, int month)
    {
        var residualM3s = Math.Max(FixedResidualM3s(month), ResidualShare * riverM3s);
        return Math.Max(riverM3s - residualM3s, 0);
    }

    /// <summary>The river flow at which the plant may take <paramref name="usableM3s"/>.</summary>
    public double RiverM3sFor(double usableM3s, int month) =>
        Math.Max(usableM3s + FixedResidualM3s(month), usableM3s / (1 - ResidualShare));

    /// <summary>
    /// This scheme with one turbine, whose design flow is the usable part of a river flow. When no part is usable, the
    /// scheme has no turbine.
    /// </summary>
    public Plant SizedFor(double riverM3s, TurbineType? type = null)
    {
        var designM3s = Enumerable.Range(1, CalendarMonths.PerYear).Average(month => UsableM3s(riverM3s, month));
        if (designM3s > 0)
        {
            var turbine = new Turbine(type ?? Turbine.SuggestType(RatedHeadM, designM3s), designM3s);
            return this with { Turbines = [turbine] };
        }
        return this with { Turbines = [] };
    }

    private double FixedResidualM3s(int month) =>
        ResidualM3s.Count == 0 ? 0 : ResidualM3s[(month - 1) % ResidualM3s.Count];
}
