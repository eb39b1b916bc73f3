namespace HydroStream.Tests.Hydrology;

public sealed class LibraryTests
{
    [Fact]
    public void TheReadmesExample_TurnsSteadyRainIntoItsFlow()
    {
        // 1 mm an hour on 36 km² is 10 m³/s.
        // At 20 °C and 47° N, Oudin's formula takes about 950 of the year's 8,760 mm.
        var (start, precipitationMm, temperatureC) = (
            DateTimeOffset.UnixEpoch,
            Enumerable.Repeat(1.0, 2 * 8760).ToArray(),
            Enumerable.Repeat(20.0, 2 * 8760).ToArray()
        );

        var basin = new LumpedBasin(areaKm2: 36, latitude: 47.3, longitude: 9.4, hypsometryM: [770, 1200, 2500]);
        var flowM3s = basin.FlowM3s(start, precipitationMm, temperatureC);
        var curve = new DurationCurve(flowM3s.Skip(8760));
        var plant = new HydroPlant(grossHeadM: 50, TurbineType.Crossflow, designFlowM3s: curve.FlowM3s(30));
        var energyKwh = flowM3s.Skip(8760).Sum(plant.PowerKw);

        Assert.InRange(flowM3s.Skip(8760).Average(), 10 * (1 - 1100 / 8760.0), 10 * (1 - 850 / 8760.0));
        Assert.InRange(energyKwh / 8760 / plant.CapacityKw, 0.85, 1);
        var example = File.ReadAllText(Path.Combine(Places.Repository, "src", "HydroStream.Hydrology", "README.md"))
            .Split("```")[1]
            .Split('\n')[1..];
        Assert.All(example, line =>
            Assert.Contains(
                line,
                File.ReadAllText(
                    Path.Combine(Places.Repository, "tests", "HydroStream.Tests", "Hydrology", "LibraryTests.cs")
                )
            )
        );
    }

    [Fact]
    public void Plant_MakesWhatAHandCalculationGives()
    {
        var plant = new HydroPlant(50, TurbineType.Crossflow, designFlowM3s: 2, residualFlowM3s: 0.5);

        Assert.Equal(9.81 * 2 * 48 * 0.79 * 0.96, plant.PowerKw(2.5), 1e-6);
        Assert.Equal(0, plant.PowerKw(0.69));
    }

    [Fact]
    public void Curve_UsesWeibullPositions() =>
        Assert.Equal([3, 2.5, 1], new[] { 25, 37.5, 99 }.Select(new DurationCurve([2, double.NaN, 3, 1]).FlowM3s));

    [Fact]
    public void Grid_DrainsAPitOverItsLowestRim() =>
        Assert.Equal(
            [1, 1, 1, 1, 6, 1, 1, 9, 1],
            ElevationGrid.DrainedAreaKm2([20, 20, 20, 19, 1, 19, 20, 2, 20], 3, 1000)
        );

    [Fact]
    public void BadValues_AreRefusedByName()
    {
        Assert.Throws<ArgumentOutOfRangeException>("precipitationMm", () =>
            new LumpedBasin(1, 0, 0).FlowM3s(default, [double.NaN], [5])
        );
        Assert.Throws<ArgumentOutOfRangeException>("grossHeadM", () => new HydroPlant(5, TurbineType.Francis, 1));
        Assert.Throws<ArgumentOutOfRangeException>("flowsM3s", () => new DurationCurve([double.NaN]));
    }
}
