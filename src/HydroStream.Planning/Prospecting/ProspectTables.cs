using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>The columns of what `prospect` found.</summary>
internal static class ProspectTables
{
    public static Table Sites(Prospect search)
    {
        var (rules, at) = (search.Settings, search.Positions);
        var knickpoints = search
            .Segments.Where(segment => segment.IsAnomaly || segment.IsSlopeBreak)
            .SelectMany(segment => segment.Nodes.Select(node => (node, segment)))
            .ToLookup(pair => pair.node, pair => pair.segment);
        return Table
            .Of(search.Chosen)
            .Text("id", f => f.Id)
            .Number("rank", f => f.Rank)
            .Exact("intake_lat", f => Math.Round(at[f.Scheme.Intake].Lat, 6))
            .Exact("intake_lon", f => Math.Round(at[f.Scheme.Intake].Lon, 6))
            .Exact("lat", f => Math.Round(at[f.Scheme.Powerhouse].Lat, 6))
            .Exact("lon", f => Math.Round(at[f.Scheme.Powerhouse].Lon, 6))
            .Number("length_m", f => Math.Round(f.Scheme.LengthM))
            .Number("head_m", f => f.Scheme.HeadM)
            .Number("design_flow_m3s", f => f.Scheme.DesignM3s)
            .Number("power_kw", f => f.Scheme.PowerKw)
            .Number("energy_mwh", f => f.EnergyMwh)
            .Number("cost_eur_kw", f => f.Scheme.CostEurPerKw(rules))
            .Number("cost_eur", f => Math.Round(f.Scheme.EstimateCosts(rules).TotalEur))
            .Number("levelised_eur_mwh", f => f.Scheme.EstimateCosts(rules).LevelisedEurMwh(f.EnergyMwh, rules))
            .Number("net_head_m", f => f.Design.NetHeadM)
            .Number("area_km2", f => search.Rivers.Nodes[f.Scheme.Intake].AreaKm2)
            .Number("mean_flow_m3s", f => f.Flow.MeanM3s)
            .Number("residual_flow_m3s", f => f.Scheme.ResidualM3s)
            .Number("power_q90_kw", f => f.Design.PowerAtKw(f.Flow.At(90)))
            .Number("power_q70_kw", f => f.Design.PowerAtKw(f.Flow.At(70)))
            .Number("power_q35_kw", f => f.Design.PowerAtKw(f.Flow.At(35)))
            .Text("turbine", f => f.Design.Plant.Turbines[0].Type.Snake())
            .Text("size_class", f => PlantClass.Classify(f.Scheme.PowerKw, f.Scheme.HeadM, rules.Classes).Size)
            .Text("head_class", f => PlantClass.Classify(f.Scheme.PowerKw, f.Scheme.HeadM, rules.Classes).Head)
            .Number("grid_km", f => f.Scheme.Connection.DistanceKm)
            .Number("road_km", f => f.RoadKm)
            .Text("knickpoint", f => Methods([.. f.Stretch.SelectMany(node => knickpoints[node])]))
            .Text("flags", f => string.Join("; ", f.Flags))
            .Text("flow_source", _ => search.Flow.Name);
    }

    public static Table Knickpoints(IEnumerable<StreamSegment> segments) =>
        Table
            .Of(segments)
            .Number("stream", s => s.Stream)
            .Number("segment", s => s.Number)
            .Number("slope", s => s.Slope)
            .Number("ksn", s => s.Ksn)
            .Text("found_by", s => Methods([s]))
            .Number("outstanding", s => s.IsOutstanding ? 1 : 0);

    /// <summary>The flow at some nodes.</summary>
    public static Table Reaches(Prospect search, IEnumerable<int> nodes) =>
        ((int[])[5, 10, 20, 30, 50, 70, 80, 90, 95]).Aggregate(
            Table
                .Of(nodes)
                .Number("area_km2", node => search.Rivers.Nodes[node].AreaKm2)
                .Number("mean_flow_m3s", node => search.Facts[node].Flow.MeanM3s),
            (table, pct) => table.Number($"q{pct}_m3s", node => search.Facts[node].Flow.At(pct))
        );

    /// <summary>Under `sites:`, each at its intake and as it was sized, so that its live power is the power in the table.</summary>
    public static string Yaml(Prospect search) =>
        $"# Found by `hydrostream prospect`. Under a basin on the same terrain, write `sites: !include sites.yaml`.\nsites:{(search.Chosen.Count == 0 ? " []" : "")}\n"
        + string.Concat(
            search.Chosen.Select(found =>
            {
                var (plant, intake, turbine) = (
                    found.Design.Plant,
                    search.Positions[found.Scheme.Intake],
                    found.Design.Plant.Turbines[0]
                );
                var flat = turbine.Measured is [var point, ..]
                    ? $", efficiency: [[0, {point.Efficiency:G6}], [1, {point.Efficiency:G6}]]"
                    : "";
                return $"  - {{ id: {found.Id}, planned: true, lat: {intake.Lat:0.######}, lon: {intake.Lon:0.######}, area_km2: {search.Rivers.Nodes[found.Scheme.Intake].AreaKm2:G6}, "
                    + $"head_m: {plant.GrossHeadM:G6}, head_loss_m: {plant.HeadLossM:G6},\n      generator_efficiency: {plant.GeneratorEfficiency}, residual_flow_m3s: {found.Scheme.ResidualM3s:G6}, "
                    + $"turbines: [{{ type: {turbine.Type.Snake()}, design_flow_m3s: {turbine.DesignFlowM3s:G6}{flat} }}] }}\n";
            })
        );

    private static string Methods(List<StreamSegment> segments) =>
        (segments.Exists(segment => segment.IsAnomaly), segments.Exists(segment => segment.IsSlopeBreak)) switch
        {
            (true, true) => "both",
            (true, false) => "steepness",
            (false, true) => "slope_break",
            _ => "",
        };
}
