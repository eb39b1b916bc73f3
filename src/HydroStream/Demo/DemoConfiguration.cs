namespace HydroStream.Demo;

/// <summary>Writes the demo's configuration file.</summary>
internal static class DemoConfiguration
{
    /// <summary>The file's first words, by which a folder is known to hold a demo and may be overwritten.</summary>
    public const string Marker = "# A synthetic valley";

    private const string ForecastFiles = "path: \"forecast/run-*.nc\", time_from_name: yyyyMMddHH";

    public static string ToYaml(Valley valley, StationCells at, Hour now, double mouthM3s)
    {
        string At(int cell) => $"x: {valley.Dem.CellCentre(cell).X}, y: {valley.Dem.CellCentre(cell).Y}";
        string Flow(int cell, double litresPerKm2) => $"{valley.Drainage.AreaKm2[cell] * litresPerKm2 / 1000:0.0#}";
        string Francis(double litresPerKm2) => $"{{ type: francis, design_flow_m3s: {Flow(at.Gorge, litresPerKm2)} }}";
        string GorgeResidual(int month) => Flow(at.Gorge, litresPerKm2: month is >= 5 and <= 9 ? 5 : 3);

        var gorgeResiduals = string.Join(", ", Enumerable.Range(1, 12).Select(GorgeResidual));
        var bridge = At(at.Bridge);
        var highAlp = $"head_m: 260, residual_flow_m3s: {Flow(at.HighAlp, 4)}";
        var sideBrook = $"head_m: 120, residual_flow_m3s: {Flow(at.SideBrook, 4)}";
        return $$"""
            {{Marker}}, made by `hydrostream demo`. Copy it, and point it at your own files.
            timezone: Europe/Zurich
            store: demo-store
            auto_calibrate: false
            prices: { path: prices.csv }
            notice: This valley, its weather and its plants are synthetic. In the demo an hour passes every few seconds.
            basins:
              - id: valley
                terrain: { dem: dem.tif }
                weather:
                  # `every` is short for the demo's fast clock; leave it out for real files.
                  - { provider: grids, path: "observed/*.nc", interval: 1h, every: 2s }
                  - { provider: grids, role: forecast, {{ForecastFiles}}, interval: 1h, every: 2s }
                gauges:
                  - { id: valley-mouth, name: Valley mouth, {{At(at.Mouth)}}, path: gauges/valley-mouth.csv, every: 2s }
                  - { id: upper-bridge, name: Upper bridge, {{bridge}}, path: gauges/upper-bridge.csv, every: 2s }
                sites:
                  - { id: old-mill, name: Old mill, {{At(at.OldMill)}}, head_m: 9,
                      residual_flow_m3s: {{Flow(at.OldMill, 3)}}, shutdown_flow_m3s: {{Flow(at.OldMill, 260)}},
                      turbines: [{ type: kaplan, design_flow_m3s: {{Flow(at.OldMill, 42)}} }] }
                  - { id: gorge, name: Gorge, {{At(at.Gorge)}}, head_m: 68, pond_m3: 40000,
                      residual_flow_m3s: [{{gorgeResiduals}}],
                      turbines: [{{Francis(30)}}, {{Francis(14)}}],
                      outages: [{ from: {{now + 150}}, to: {{now + 180}}, turbines: [1] }] }
                  - { id: sawmill, name: Sawmill, {{At(at.Sawmill)}}, head_m: 32, residual_flow_share: 0.15,
                      turbines: [{ type: crossflow, design_flow_m3s: {{Flow(at.Sawmill, 40)}} }],
                      meter: { path: gauges/sawmill.csv, every: 2s } }
                  - { id: high-alp, name: High alp, {{At(at.HighAlp)}}, {{highAlp}},
                      turbines: [{ type: pelton, design_flow_m3s: {{Flow(at.HighAlp, 50)}}, jets: 2 }] }
                  # No turbines: a candidate, sized from its own duration curve.
                  - { id: side-brook, name: Side brook, {{At(at.SideBrook)}}, {{sideBrook}} }
            alerts:
              # With no `notify`, alerts show on the page alone.
              - { id: low-water, when: { flow_below_q: 85, within: 7d, for: 12h } }
              - { id: dry-spell, sites: [old-mill], when: { flow_below_m3s: {{1.1 * mouthM3s:0.0#}}, within: 3d } }
              - { id: lost-output, when: { underproducing: 0.3, for: 3h } }
              - { id: flood, sites: [old-mill], when: { flood_shutdown: true } }

            """;
    }
}
