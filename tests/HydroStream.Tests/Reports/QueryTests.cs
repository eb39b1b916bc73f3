using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Duration;

namespace HydroStream.Tests.Reports;

public sealed class QueryTests
{
    [Theory]
    [Slow]
    [InlineData("2024-03-31", "2024-03-30T23:00Z", 92)]
    [InlineData("2024-06-10", "2024-06-09T22:00Z", 96)]
    [InlineData("2024-10-27", "2024-10-26T22:00Z", 100)]
    public async Task Schedule_HasTheLocalDaysQuarters_AndKeepsEachHoursEnergy(string day, string start, int quarters)
    {
        using var tap = new Tap(Service.At(start) - 48, 100, hour => 0.5 + hour / 100.0);
        await tap.RunAt(36);

        var rows = (await App.Run("export", tap.Config, "schedule", "--site", "mill", "--day", day)).Rows;

        Assert.Equal(quarters, rows.Count);
        Assert.Equal(DateTimeOffset.Parse(start), rows[0].Time("start"));
        Assert.All(rows.Chunk(4).Index(), hour =>
            Assert.Equal(98 + hour.Index, hour.Item.Sum(row => row["power_kw"] / 4), 1e-3)
        );
        Assert.InRange((await tap.Report("schedule", "site=mill&quantile=p10"))[0]["power_kw"], 40, 60);
        (await App.Run("export", tap.Config, "schedule", "--site", "mill", "--day", "2030-01-01")).Refused(
            "does not cover"
        );
    }

    [Fact]
    public async Task ScheduleOfAll_PassesOverGauges()
    {
        using var brook = new Brook().WithAllRain();
        await Service.Run(brook.Config, Brook.Start + 20 * 24);

        Assert.Equal(
            ["mill", "upper"],
            (await Service.Report(brook.Config, "schedule", "site=*"))
                .Select(row => row.Text("site"))
                .Distinct()
                .Order()
        );
    }

    [Fact]
    public void Digits_AgreeWithTheFrameworks() =>
        CsCheck.Check.Sample(
            CsCheck
                .Gen.Select(
                    CsCheck.Gen.Double[-1, 10],
                    CsCheck.Gen.Int[-9, 9],
                    CsCheck.Gen.Int[0, 12],
                    (mantissa, power, digits) => Math.Round(mantissa, digits) * Math.Pow(10, power) + 0.0
                )
                .Seeded("0000000000c3"),
            value =>
            {
                var rounded = SignificantDigits.Round(value);
                Assert.Equal(value, rounded, Math.Abs(value) * 5.1e-7);
                Assert.Equal(rounded, double.Parse($"{rounded:G7}"));
            },
            iter: 20_000
        );

    [Fact]
    public async Task Maintenance_TakesTheDriestHoursThatAreAllowed()
    {
        // From local midnight on a Thursday: driest on Friday night, then on Saturday from 9, then on Monday from 12.
        using var tap = new Tap(Service.At("2024-07-03T22:00Z"), 200, hour => hour switch
            {
                >= 46 and < 50 => 0.3,
                >= 57 and < 61 => 0.4,
                >= 108 and < 112 => 0.5,
                _ => 1,
            });
        await tap.RunAt(10);
        async Task<(int, double)> Best(string more) =>
            (await tap.Report("maintenance", $"site=mill&hours=4{more}"))[0] is var row
                ? (Hour.Containing(row.Time("start")) - tap.Start, Math.Round(row["energy_lost_kwh"]))
                : default;

        Assert.Equal((46, 120), await Best(""));
        Assert.Equal((57, 160), await Best("&working_hours=7-17"));
        Assert.Equal((108, 200), await Best("&working_hours=7-17&weekdays=true"));
        await Assert.ThrowsAsync<InputException>(() => Best("&working_hours=7-10"));
    }

    [Fact]
    public async Task History_IsSummedByLocalDay_AndForecastsStayAsIssued()
    {
        using var tap = new Tap(Service.At("2024-10-25T22:00Z"), 300, hour => hour is >= 24 and < 73 ? 0.5 : 1.5);
        await tap.RunAt(20);
        tap.Pour(300, hour => hour is >= 24 and < 73 ? 0.5
            : hour < 200 ? 1.5
            : 1);
        await tap.RunAt(109);

        var days = await tap.Report("history", "site=mill&step=day");
        var spell = Assert.Single(await tap.Report("spells", "site=mill&below_m3s=1"));

        Assert.Equal(
            [(3600, 1), (1250, 1), (1200, 1), (3600, 1), (1800, 0.5)],
            days.Select(day => (Math.Round(day["energy_kwh"]), day["present_share"]))
        );
        Assert.Equal(
            (0.5, 1.5),
            (await tap.Report("history", "site=mill&step=month"))
                .Select(row => (row["flow_min_m3s"], row["flow_max_m3s"]))
                .Single()
        );
        Assert.Equal((2, 0.5 * 49 * 3600), (spell["days"], spell["deficit_m3"]));
        Assert.Equal(11_450 / 109.0 / 200, (await tap.Report("statistics", "site=mill"))[0]["capacity_factor"], 1e-5);
        Assert.Equal(
            0.5,
            (await tap.Report("duration", $"site=mill&from={tap.Start + 24}&to={tap.Start + 73}"))[0]["flow_m3s"]
        );
        Assert.Empty(await tap.Report("duration", "site=mill&months=6,7"));
        Assert.Equal(
            1.5,
            (await tap.Report("forecast", $"site=mill&issued={tap.Start + 50}"))[^1]["flow_p50_m3s"],
            1e-5
        );
        Assert.Equal(
            [20, 109],
            (await tap.Report("forecasts", "site=*"))
                .Select(row => Hour.Containing(row.Time("issued")) - tap.Start)
                .Distinct()
        );
    }

    [Fact]
    public void SevenQ10_OfLogsWithNoSkew_IsTheLognormalDecile()
    {
        // The logs -5 to 5 have a deviation of √11, and the normal's first decile is -1.28155.
        var days = Enumerable
            .Range(0, 11 * 365 + 3)
            .Select(i => new DateOnly(2001, 1, 1).AddDays(i))
            .Select(day => new DailyFlow(
                day,
                day is { Month: 8, Day: <= 7 } ? Math.Exp(day.Year - 2006)
                    : day.Month == 1 ? 900
                    : 500
            ));

        var minima = LowFlow.AnnualWeekMinima([.. days]);

        Assert.Equal(-1.28155 * Math.Sqrt(11), Math.Log(LowFlow.OnceInTenYears(minima)), 1e-4);
        Assert.Equal(0, LowFlow.OnceInTenYears([0, 0, .. minima]));
        Assert.True(double.IsNaN(LowFlow.OnceInTenYears(minima[..9])));
    }
}
