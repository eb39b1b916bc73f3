using HydroStream.Configuration;
using HydroStream.FirstUse;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Tests.Configuration;

public sealed class NameplateTests
{
    [Fact]
    public void ACapacity_GivesTheDesignFlowOfAHandCalculation()
    {
        // 9.81 × 2 m³/s × 0.8 × (40 − 5) m × 0.9 is 494.424 kW.
        var plant = Load(
            "head_loss_m: 5, generator_efficiency: 0.9, "
                + "turbines: [{ capacity_kw: 494.424, efficiency: [[0.2, 0.6], [1, 0.8]] }]"
        );
        Assert.Equal(2, plant.RatedFlowM3s, tolerance: 1e-6);
        Assert.Equal(0.4, plant.Turbines[0].CutInM3s, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("{ type: francis, capacity_kw: 620 }", 620)]
    [InlineData("{ capacity_kw: 300 }", 300)]
    [InlineData("{ capacity_kw: 315 }", 315)]
    [InlineData("{ type: pelton, capacity_kw: 5, jets: 1 }", 5)]
    [InlineData("{ type: kaplan, capacity_kw: 400, count: 2 }, { type: crossflow, capacity_kw: 90 }", 890)]
    public void FullLoad_IsTheNameplate(string turbines, double capacityKw) =>
        Assert.Equal(capacityKw, new PowerCurve(Load($"turbines: [{turbines}]"), _ => 1).CapacityKw, capacityKw / 1000);

    [Fact]
    public void ADesignFlow_StandsWhenTheCapacityAgrees() =>
        Assert.Equal(2, Load("turbines: [{ type: francis, capacity_kw: 620, design_flow_m3s: 2 }]").RatedFlowM3s);

    [Theory]
    [InlineData("turbines: [{ capacity_kw: 620, design_flow_m3s: 4 }]", "only one of")]
    [InlineData("turbines: [{ capacity_kw: 620, cut_in_flow_m3s: 3 }]", "cut_in_flow_m3s")]
    [InlineData("annual_energy_mwh: 3000", "built plant")]
    [InlineData("annual_energy_mwh: 880, turbines: [{ capacity_kw: 100 }]", "876.6 MWh")]
    [InlineData("annual_energy_mwh: 500, max_power_kw: 50, turbines: [{ capacity_kw: 100 }]", "438.3 MWh")]
    [InlineData("annual_energy_mwh: 500, mean_flow_m3s: 0.1, turbines: [{ capacity_kw: 100 }]", "mean flow of 0.1")]
    [InlineData("mean_flow_m3s: 2100", "l/s")]
    public void WhatCannotBeTrue_IsRefused(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Load(keys)).Message);

    [Fact]
    public void AMetersCapacity_IgnoresAGlitch()
    {
        var start = DateTimeOffset.Parse("2025-01-01T00:00Z");
        double[] powersKw = [.. Enumerable.Range(0, 60).Select(day => Math.Min(10.0 * day, 400)), 41_000];
        var days = powersKw.Select((kw, day) => new Reading(start.AddDays(day), start.AddDays(day + 1), kw));
        Assert.Equal(400, MeterRecord.Of(days).CapacityKw);
    }

    private static Plant Load(string siteKeys)
    {
        using var folder = new TempFolder();
        var yaml = $$"""
            basins:
              - id: river
                terrain: { area_km2: 74, latitude: 47, longitude: 9 }
                weather: [{ provider: table, path: weather.csv }]
                sites: [{ id: plant, head_m: 40, {{siteKeys}} }]
            """;
        return Settings.Load(folder.Write("c.yaml", yaml)).Basins[0].Sites[0].ToPlant(DateTimeZone.Utc);
    }
}
