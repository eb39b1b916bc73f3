using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>The tables and the YAML that the `prospect` command writes.</summary>
internal static class ProspectTables
{
    private const int DegreeDecimals = 6;

    private static readonly int[] ReachExceedancesPct = [5, 10, 20, 30, 50, 70, 80, 90, 95];

    public static Table Sites(ProspectStudy study, IEnumerable<ChosenScheme>? only = null)
    {
        var settings = study.Settings;
        var positions = study.Positions;
        var knickpointsByNode = study
            .Segments.Where(segment => segment.IsAnomaly || segment.IsSlopeBreak)
            .SelectMany(segment => segment.Nodes.Select(node => (node, segment)))
            .ToLookup(pair => pair.node, pair => pair.segment);
        return Table
            .Of(only ?? study.Chosen)
            .Text("id", site => site.Id)
            .Number("rank", site => site.Rank)
            .Exact("intake_lat", site => Math.Round(positions[site.Scheme.Intake].Lat, DegreeDecimals))
            .Exact("intake_lon", site => Math.Round(positions[site.Scheme.Intake].Lon, DegreeDecimals))
            .Exact("lat", site => Math.Round(positions[site.Scheme.Powerhouse].Lat, DegreeDecimals))
            .Exact("lon", site => Math.Round(positions[site.Scheme.Powerhouse].Lon, DegreeDecimals))
            .Number("length_m", site => Math.Round(site.Scheme.LengthM))
            .Number("head_m", site => site.Scheme.HeadM)
            .Number("design_flow_m3s", site => site.Scheme.DesignM3s)
            .Number("power_kw", site => site.Scheme.PowerKw)
            .Number("energy_mwh", site => site.EnergyMwh)
            .Number("cost_eur_kw", site => site.Scheme.CostEurPerKw(settings))
            .Number("cost_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).TotalEur))
            .Number("levelised_eur_mwh", site => site.Return(settings).LevelisedEurMwh)
            .Number("net_head_m", site => site.Design.NetHeadM)
            .Number("area_km2", site => study.Rivers.Nodes[site.Scheme.Intake].AreaKm2)
            .Number("mean_flow_m3s", site => site.Flow.MeanM3s)
            .Number("residual_flow_m3s", site => site.Scheme.ResidualM3s)
            .Number("power_q90_kw", site => site.Design.PowerAtKw(site.Flow.At(90)))
            .Number("power_q70_kw", site => site.Design.PowerAtKw(site.Flow.At(70)))
            .Number("power_q35_kw", site => site.Design.PowerAtKw(site.Flow.At(35)))
            .Text("turbine", site => site.Design.Plant.Turbines[0].Type.ToSnakeCase())
            .Text("size_class", site =>
                PlantClass.Classify(site.Scheme.PowerKw, site.Scheme.HeadM, settings.Classes).Size
            )
            .Text("head_class", site =>
                PlantClass.Classify(site.Scheme.PowerKw, site.Scheme.HeadM, settings.Classes).Head
            )
            .Number("grid_km", site => site.Scheme.Connection.DistanceKm)
            .Number("road_km", site => site.RoadKm)
            .Text("knickpoint", site => DetectionMethods([.. site.Stretch.SelectMany(node => knickpointsByNode[node])]))
            .Text("flags", site => string.Join("; ", site.Flags))
            .Text("flow_source", _ => study.Flow.Name)
            .Text("doubt", site => site.Doubt)
            .Number("waterway_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).WaterwayEur))
            .Number("equipment_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).EquipmentEur))
            .Number("buildings_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).BuildingsEur))
            .Number("grid_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).GridEur))
            .Number("other_eur", site => Math.Round(site.Scheme.EstimateCosts(settings).OtherEur))
            .Number("revenue_eur", site => Math.Round(site.Return(settings).RevenueEur))
            .Number("payback_years", site => site.Return(settings).PaybackYears)
            .Number("npv_eur", site => Math.Round(site.Return(settings).NetPresentValueEur));
    }

    public static Table Knickpoints(IEnumerable<StreamSegment> segments) =>
        Table
            .Of(segments)
            .Number("stream", segment => segment.Stream)
            .Number("segment", segment => segment.Number)
            .Number("slope", segment => segment.Slope)
            .Number("ksn", segment => segment.Ksn)
            .Text("found_by", segment => DetectionMethods([segment]))
            .Number("outstanding", segment => segment.IsOutstanding ? 1 : 0);

    /// <summary>Tabulates the area and the flow duration curve at some nodes.</summary>
    public static Table Reaches(ProspectStudy study, IEnumerable<int> nodes)
    {
        var table = Table
            .Of(nodes)
            .Number("area_km2", node => study.Rivers.Nodes[node].AreaKm2)
            .Number("mean_flow_m3s", node => study.Conditions[node].Flow.MeanM3s);
        foreach (var pct in ReachExceedancesPct)
        {
            table.Number($"q{pct}_m3s", node => study.Conditions[node].Flow.At(pct));
        }
        return table;
    }

    /// <summary>
    /// Writes the schemes as the `sites:` of a configuration. Each lies at its intake and is described as it was
    /// sized, so that its forecast power agrees with the table.
    /// </summary>
    public static string Yaml(ProspectStudy study)
    {
        const string Comment =
            "# Found by `hydrostream prospect`. "
            + "Under a basin on the same terrain, write `sites: !include sites.yaml`.\n";
        var key = study.Chosen.Count == 0 ? "sites: []\n" : "sites:\n";
        return Comment + key + string.Concat(study.Chosen.Select(site => SiteYaml(study, site)));
    }

    private static string SiteYaml(ProspectStudy study, ChosenScheme site)
    {
        var plant = site.Design.Plant;
        var turbine = plant.Turbines[0];
        var intake = study.Positions[site.Scheme.Intake];
        var areaKm2 = study.Rivers.Nodes[site.Scheme.Intake].AreaKm2;
        var constantEfficiency = turbine.Measured is [var point, ..]
            ? $", efficiency: [[0, {point.Efficiency:G6}], [1, {point.Efficiency:G6}]]"
            : "";
        return $"  - {{ id: {site.Id}, planned: true, lat: {intake.Lat:0.######}, lon: {intake.Lon:0.######}, "
            + $"area_km2: {areaKm2:G6}, head_m: {plant.GrossHeadM:G6}, head_loss_m: {plant.HeadLossM:G6},\n"
            + $"      generator_efficiency: {plant.GeneratorEfficiency}, "
            + $"residual_flow_m3s: {site.Scheme.ResidualM3s:G6}, "
            + $"turbines: [{{ type: {turbine.Type.ToSnakeCase()}, "
            + $"design_flow_m3s: {turbine.DesignFlowM3s:G6}{constantEfficiency} }}] }}\n";
    }

    private static string DetectionMethods(List<StreamSegment> segments)
    {
        var bySteepness = segments.Exists(segment => segment.IsAnomaly);
        var bySlopeBreak = segments.Exists(segment => segment.IsSlopeBreak);
        return (bySteepness, bySlopeBreak) switch
        {
            (true, true) => "both",
            (true, false) => "steepness",
            (false, true) => "slope_break",
            _ => "",
        };
    }
}
