namespace HydroStream.Siting.Schemes;

/// <summary>What a scheme costs to build.</summary>
/// <param name="WaterwayEur">The leat or pipe, and the penstock.</param>
/// <param name="EquipmentEur">The turbine, generator and controls.</param>
/// <param name="BuildingsEur">The intake and the powerhouse.</param>
/// <param name="GridEur">The line and its connection.</param>
/// <param name="OtherEur">Planning, permits and the unforeseen.</param>
internal sealed record SchemeCosts(
    double WaterwayEur,
    double EquipmentEur,
    double BuildingsEur,
    double GridEur,
    double OtherEur
)
{
    /// <summary>Consumer prices in the euro area in 2025 over those in 2015, by Eurostat's harmonised index.</summary>
    public const double IndexSince2015 = 1.29;

    public double TotalEur => WaterwayEur + EquipmentEur + BuildingsEur + GridEur + OtherEur;

    public static SchemeCosts Estimate(Scheme scheme, SitingRules rules) =>
        rules.UsesSchaansCosts
            ? BySchaan(scheme, rules).Times(rules.CostIndex ?? 1)
            : ByRGreen(scheme, rules).Times(rules.CostIndex ?? IndexSince2015);

    /// <summary>Schaan (2010), in the euros of his time.</summary>
    private static SchemeCosts BySchaan(Scheme scheme, SitingRules rules)
    {
        var lengthM = (rules.LeatFactor ?? 1.2) * scheme.LeatM + (rules.PenstockFactor ?? 0.9) * scheme.HeadM;
        return new SchemeCosts(
            WaterwayEur: (rules.WaterwayEur ?? 200) * lengthM * scheme.DesignM3s,
            EquipmentEur: (rules.EquipmentEurKw ?? 800) * scheme.PowerKw,
            BuildingsEur: 0,
            GridEur: (rules.LineEurKm ?? 60_000) * scheme.Connection.DistanceKm,
            OtherEur: rules.FixedEur ?? 200_000
        );
    }

    /// <summary>
    /// The model of r.green.hydro.financial (Zambelli and Sacchelli), from Italian projects. Its equipment follows
    /// Aggidis et al. (2010). Its land and excavation need a map of land use, and are left out.
    /// </summary>
    private static SchemeCosts ByRGreen(Scheme scheme, SitingRules rules)
    {
        const double PipeEurPerM = 310;
        const double ConnectionEur = 50_000;
        const double PowerhouseShare = 0.52;
        const double IntakeShare = 0.38;
        const double GeneralShare = 0.15;
        const double UnforeseenShare = 0.1;

        // The model has one price for any pipe. Above this flow we let it grow with the diameter.
        const double SmallPipeM3s = 0.5;
        var relativeDiameter = Math.Sqrt(Math.Max(scheme.DesignM3s / SmallPipeM3s, 1));

        var equipmentEur = 15_600 * Math.Pow(scheme.PowerKw, 0.56) * Math.Pow(scheme.HeadM, -0.112);
        var works = new SchemeCosts(
            WaterwayEur: PipeEurPerM * relativeDiameter * double.Hypot(scheme.LengthM, scheme.HeadM),
            equipmentEur,
            BuildingsEur: (PowerhouseShare + IntakeShare) * equipmentEur,
            GridEur: ConnectionEur + (rules.LineEurKm ?? 250_000) * scheme.Connection.DistanceKm,
            OtherEur: 0
        );
        return works with { OtherEur = (GeneralShare + UnforeseenShare) * works.TotalEur };
    }

    private SchemeCosts Times(double index) =>
        new(WaterwayEur * index, EquipmentEur * index, BuildingsEur * index, GridEur * index, OtherEur * index);
}
