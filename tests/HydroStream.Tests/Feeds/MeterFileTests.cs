using System.Text;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Tests.Feeds;

public sealed class MeterFileTests
{
    private const double Gap = double.NaN;

    public static TheoryData<string> Cases => FileCase.FilesOf("meter");

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task EachCase_HoldsInTheService(string file)
    {
        var cases = FileCase.Of(file);
        var keys = cases[0].Options.Chunk(2).Select(option => $", {option[0][2..]}: {option[1]}");
        using var mill = new Mill($"meter: {{ path: '{cases[0].Path}'{string.Concat(keys)} }}");

        await mill.Run();

        var readings = FileCase.ReadingsOf(await mill.Report("readings"), "power_kw");
        cases.ForEach(one => one.AssertHolds(readings));
    }

    [Fact]
    public async Task ReadMeter_ShowsWhatWasUnderstood()
    {
        var cases = FileCase.Of("meter-counter-reset.csv");

        var outcome = await App.Run("read", "meter", cases[0].Path);

        Assert.StartsWith("start,end,power_kw,quality\n", outcome.Output);
        cases.ForEach(one => one.AssertHolds(FileCase.ReadingsOf(outcome.Rows, "power_kw")));
        Assert.Contains("a counter of kWh in 'Total yield (kWh)'. The first value is 301 kW over 1 h", outcome.Errors);
    }

    [Theory]
    [InlineData("kWh", new[] { 99400, 99700, 0.0, 310, 620, 930, 1200 }, new[] { 300.0, 300, 310, 310, 310, 270 })]
    [InlineData("kWh", new[] { 65000.0, 65300, 64, 364, 664, 964 }, new[] { 300.0, 300, 300, 300, 300 })]
    [InlineData("kWh", new[] { 5000, 5300, Gap, Gap, 5900, 6200 }, new[] { 300.0, 200, 300 })]
    [InlineData("kWh", new[] { 5000.0, 5300, 9e8, 5900, 6200, 6500, 6800 }, new[] { 300.0, 300, 300, 300, 300 })]
    [InlineData("kWh", new[] { 5000.0, 5300, 5300, 5300, 5300, 6900, 7200 }, new[] { 300.0, 400, 300 })]
    [InlineData("kWh", new[] { -5000.0, -5300, -5500, -5600 }, new[] { 300.0, 200, 100 })]
    [InlineData("MWh", new[] { 812.0, 812.25, 812.75, 813 }, new[] { 250.0, 500, 250 })]
    public void ACounter_GivesThePowerBetweenItsReadings(string unit, double[] counts, double[] expectedKw) =>
        AssertPowers(expectedKw, Read(Hourly($"Energy ({unit})", counts)));

    [Theory]
    [InlineData("Energy (kWh)", new[] { 200.0, 205, 210, 220, 230, 250, 270, 300 })]
    [InlineData("Energy (kWh)", new[] { 620.0, 620, 0, 0, 620, 620, 620 })]
    [InlineData("Power (kW)", new[] { 1000.0, 2000, 3000, 4000, 5000, 6000, 7000 })]
    public void WhatThePlantCanMakeInAStep_OrAPower_IsNoCounter(string heading, double[] values) =>
        AssertPowers(values, Read(Hourly(heading, values)));

    [Fact]
    public void ACounterThatRestartsAtMidnight_LosesOnlyTheHourBeforeIt()
    {
        var powersKw = Read(
            Hourly("Energy today (kWh)", [.. Enumerable.Range(0, 72).Select(hour => 300.0 * (hour % 24))])
        );

        AssertPowers([.. Enumerable.Range(0, 71).Select(hour => hour % 24 == 23 ? Gap : 300)], powersKw);
    }

    [Fact]
    public void ExportAsANegativeNumber_IsTheOutput_AndAnIdleDrawIsNone()
    {
        AssertPowers([400, 410, 0, 0, 390], Read(Hourly("Grid power (kW)", [-400, -410, 3, 2, -390])));
        AssertPowers([400, 410, 0, 0, 390], Read(Hourly("Grid power (kW)", [400, 410, -3, -2, 390])));
        AssertPowers([0, 0, 0], Read(Hourly("Grid power (kW)", [-3, -2, -3])));
    }

    [Theory]
    [InlineData("from,to,Einspeisung kWh\n2024-01-01,2024-01-31,74400\n2024-02-01,2024-02-29,139200\n")]
    [InlineData("from,to,Einspeisung kWh\n2024-01-01,2024-02-01,74400\n2024-02-01,2024-03-01,139200\n")]
    [InlineData("Period;Energy (MWh)\n01.01.2024 - 31.01.2024;74,4\n01.02.2024 - 29.02.2024;139,2\n")]
    [InlineData("Month,Production (kWh)\n2024-01,74400\n2024-02,139200\n")]
    public void MonthlyBills_CoverWholeMonths(string text)
    {
        var bills = Read(text);

        AssertPowers([100, 200], bills);
        Assert.Equal(DateTimeOffset.Parse("2024-03-01T00:00Z"), bills[1].End);
    }

    [Theory]
    [InlineData("time,1.8.0 (kWh),2.8.1 (kWh),2.8.2 (kWh)", "1,100,200")]
    [InlineData("time,Turbine 1 (kW),Turbine 2 (kW),Reactive power (kvar)", "150,150,40")]
    [InlineData("time,Price (EUR/kWh),revenue_eur_mwh,Export (kWh)", "0.1,80,300")]
    [InlineData("time,Export total (kWh),Export HT (kWh),Export NT (kWh)", "300,100,200")]
    [InlineData("time,Consumption (kWh),Export (kWh),Production (kWh)", "20,280,300")]
    public void OfSeveralColumns_TheWholeOutputIsTaken(string heading, string cells) =>
        AssertPowers([300, 300], Read($"{heading}\n2024-05-01T10:00Z,{cells}\n2024-05-01T11:00Z,{cells}\n"));

    [Fact]
    public void ColumnsThatCouldEachBeTheOutput_AreRefused()
    {
        const string Text = "time,kWh delivered,kWh received\n2024-05-01T10:00Z,2,300\n2024-05-01T11:00Z,1,310\n";

        Assert.Contains("they disagree", Assert.Throws<InputException>(() => Read(Text)).Message);
    }

    [Fact]
    public void RowsWithTheirEnds_SurviveBothChangesOfTheClocks()
    {
        const string Text =
            "von;bis;kWh\n31.03.2024 01:00;31.03.2024 02:00;100\n31.03.2024 03:00;31.03.2024 04:00;110\n"
            + "27.10.2024 02:00;27.10.2024 03:00;120\n27.10.2024 02:00;27.10.2024 03:00;130\n";

        AssertPowers(
            [100, 110, 120, 130],
            Read(Text, new ReadOptions { Timezone = DateTimeZoneProviders.Tzdb["Europe/Vienna"] })
        );
    }

    [Fact]
    public async Task WhatThePlantCannotHaveMade_IsFlagged_AndDoesNotSteer()
    {
        using var mill = new Mill("meter: { path: meter.csv }", model: "gr4h");
        mill.WriteHours("meter.csv", "power_kw", 252, hour => hour == 251 ? 1e30 : 200 - 0.2 * hour);

        await mill.Run();

        Assert.Equal("suspect", (await mill.Report("readings"))[^1].Text("quality"));
        Assert.Equal(150, (await mill.Report("history"))[^1]["power_kw"], tolerance: 10);
    }

    private static string Hourly(string heading, double[] values) =>
        $"time,{heading}\n" + string.Concat(values.Select((value, hour) => $"{Mill.Start + hour},{value}\n"));

    private static IReadOnlyList<Reading> Read(string text, ReadOptions? options = null)
    {
        var request = new TableRequest([Quantity.Power], options ?? new ReadOptions()) { CapacityKw = 650 };
        return GaugeFile.Read("meter.csv", Encoding.UTF8.GetBytes(text), request).Series.Single().Readings;
    }

    private static void AssertPowers(double[] expectedKw, IReadOnlyList<Reading> readings) =>
        Assert.Equal(expectedKw, readings.Select(reading => Math.Round(reading.Value, 6)));
}
