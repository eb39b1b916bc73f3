using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using MimeKit;

namespace HydroStream.Tests.Reports;

/// <summary>Schedules for Friday 17 May 2024 of a plant whose river gives a steady 313.92 kW.</summary>
public sealed class ScheduleTests
{
    private const double RiverKw = Plants.KwPerM3s;
    private const string DayAndNight = "prices: { tariff: [{ hours: 8-20, price_eur_mwh: 100 }, 40] }";

    [Fact]
    public async Task WithoutAPondOrPrices_TheColumnsAreAsReleased()
    {
        using var mill = new Mill();
        await mill.Run();

        var outcome = await App.Run("export", mill.Config, "schedule", "--site", "mill");

        Assert.StartsWith(
            "start,end,power_kw,issued,site,stale\n2024-05-17T00:00:00Z,2024-05-17T00:15:00Z,313.92,",
            outcome.Output
        );
    }

    [Fact]
    public async Task APond_RunsByDay_AndShowsItsGain()
    {
        // The night's twelve hours of 1 m³/s just fill the pond, and allow full load all day.
        using var mill = new Mill("pond_m3: 43200", DayAndNight);
        await mill.Run();

        var hours = await mill.Report("schedule", "site=mill&step=hour");

        Assert.Equal(
            Enumerable.Range(0, 24).Select(hour => hour is >= 8 and < 20 ? 628.0 : 0),
            hours.Select(hour => Math.Round(hour["power_kw"]))
        );
        Assert.Equal(43_200, hours[7]["pond_m3"], tolerance: 1);
        Assert.Equal(12 * 2 * RiverKw * 0.1, hours.Sum(hour => hour["revenue_eur"]), tolerance: 0.1);
        Assert.Equal(12 * RiverKw * (0.1 - 0.04), hours.Sum(hour => hour["gain_eur"]), tolerance: 0.1);
    }

    [Fact]
    public async Task ThePlan_StartsFromTheMeasuredLevel()
    {
        using var mill = new Mill(
            "pond_m3: 40000, pond_level: { path: level.csv, empty_m: 400, full_m: 402 }",
            "prices: { tariff: -5 }"
        );
        mill.WriteHours("level.csv", "level_m", 253, _ => 400.5);
        await mill.Run();

        var today = await mill.Report("schedule", "site=mill&step=hour&day=2024-05-16");

        // A quarter of the pond, and an hour's inflow while the plant stands still.
        Assert.Equal(10_000 + 3600, today[12]["pond_m3"], tolerance: 1);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(30, RiverKw)]
    public async Task ANegativePrice_StopsThePlant_UnlessAPremiumPaysForIt(double premium, double expectedKw)
    {
        using var mill = new Mill(top: $"prices: {{ path: prices.csv, premium_eur_mwh: {premium} }}");
        var quarters = Enumerable
            .Range(0, 96)
            .Select(i => $"{(Mill.Noon + 12).Start.AddMinutes(15 * i):s}Z,{(i == 50 ? -20 : 60)}\n");
        mill.Folder.Write("prices.csv", "time,price_eur_mwh\n" + string.Concat(quarters));
        await mill.Run();

        var schedule = await mill.Report("schedule");

        Assert.Equal(
            [RiverKw, expectedKw, RiverKw],
            schedule[49..52].Select(quarter => Math.Round(quarter["power_kw"], 2))
        );
        Assert.Equal(premium - 20, schedule[50]["price_eur_mwh"]);
    }

    [Fact]
    public async Task BeyondTheLastPrice_TheRecentProfileStandsIn_AndSaysSo()
    {
        using var mill = new Mill(top: "prices: { path: prices.csv }");

        // Each hour's price is its number on working days, and 500 at the weekend.
        mill.WriteHours("prices.csv", "price_eur_mwh", 264, hour => hour / 24 is 5 or 6 ? 500 : hour % 24);
        await mill.Run();

        var outcome = await App.Run("export", mill.Config, "schedule", "--site", "mill", "--step", "hour");

        Assert.Equal(Enumerable.Range(0, 24), outcome.Rows.Select(hour => (int)hour["price_eur_mwh"]));
        Assert.All(outcome.Rows, hour => Assert.Equal("profile", hour.Text("price_basis")));
        Assert.Contains("no price is known from Fri 17 May 2024 00:00", outcome.Errors);
    }

    [Fact]
    public async Task Maintenance_GoesByMoney()
    {
        using var mill = new Mill(top: "prices: { tariff: [{ hours: 2-6, price_eur_mwh: 10 }, 80] }");
        await mill.Run();

        var best = (await mill.Report("maintenance", "site=mill&hours=4"))[0];

        Assert.Equal(DateTimeOffset.Parse("2024-05-17T02:00Z"), best.Time("start"));
        Assert.Equal(4 * RiverKw * 0.01, best["revenue_lost_eur"], tolerance: 0.01);
    }

    [Fact]
    public async Task ATotal_IsOfTheBuiltPlants_InLocalTimeAndAnyUnit_AlsoAsXlsx()
    {
        using var mill = new Mill(
            top: "timezone: Europe/Vienna",
            moreSites: $"{{ id: second, {Plants.LinearYaml} }}, {{ id: idea, head_m: 90 }}, "
                + $"{{ id: soon, planned: true, {Plants.LinearYaml} }}"
        );
        await mill.Run();

        var file = mill.Folder["total.xlsx"];
        var program = Path.Combine(AppContext.BaseDirectory, "hydrostream.dll");
        const string Options = "--total --unit mwh --timezone Europe/Vienna --format xlsx";

        await App.Tool("bash", "-c", $"dotnet '{program}' export '{mill.Config}' schedule {Options} > '{file}'");

        using var workbook = new XLWorkbook(file);
        var sheet = workbook.Worksheet(1);
        Assert.Equal(97, sheet.RowsUsed().Count());
        Assert.Equal("2024-05-17T00:00:00+02:00", sheet.Cell("A2").GetText());
        Assert.Equal(("energy_mwh", "total"), (sheet.Cell("C1").GetText(), sheet.Cell("E2").GetText()));
        Assert.Equal(2 * RiverKw / 4000, sheet.Cell("C2").GetDouble(), tolerance: 1e-6);
    }

    [Fact]
    public async Task ADailySchedule_IsSentOnceFromItsTime_ByMailAndWebhook()
    {
        using var mailbox = new Mailbox();
        await using var webhook = new FakeProvider(_ => []);
        using var mill = new Mill(
            top: $$"""
            timezone: Europe/Vienna
            {{mailbox.Yaml}}
            schedules:
              - { id: trader, at: '13:30', unit: mw, step: hour,
                  notify: [{ email: t@example.org }, { webhook: '{{webhook.Url}}' }] }
            """
        );

        await mill.Run(Mill.Noon - 1);
        Assert.Empty(mailbox.Messages);
        await mill.Run(Mill.Noon);
        await mill.Run(Mill.Noon + 1);

        var mail = Assert.Single(mailbox.Messages);
        Assert.Equal("trader: schedule for Fri 17 May 2024", mail.Subject);
        var attached = Assert.IsAssignableFrom<TextPart>(Assert.Single(mail.Attachments));
        Assert.Equal("trader-2024-05-17.csv", attached.FileName);
        Assert.Contains("2024-05-17T00:00:00+02:00,2024-05-17T01:00:00+02:00,0.31392,", attached.Text);
        using var posted = JsonDocument.Parse(Assert.Single(webhook.Requests).Body);
        var file = posted.RootElement.GetProperty("attachment").GetProperty("base64").GetBytesFromBase64();
        Assert.Equal(24, Csv.Parse(Encoding.UTF8.GetString(file)).Count);
    }

    [Theory]
    [InlineData(400, "STALE trader", 1)]
    [InlineData(260, "MISSING trader", 0)]
    public async Task ADailySchedule_SaysWhenItIsStale_OrCannotBeMade(int forecastEnd, string subject, int fileCount)
    {
        using var mailbox = new Mailbox();
        using var mill = new Mill(
            top: $"{mailbox.Yaml}\nschedules: [{{ id: trader, at: '9:00', notify: [{{ email: t@example.org }}] }}]"
        );
        mill.WriteHours("rain.csv", "precipitation_mm", 252, _ => 0.1);
        var run = Enumerable
            .Range(100, forecastEnd - 100)
            .Select(hour => $"{Mill.Start + 100},{Mill.Start + hour},0.1\n");
        mill.Folder.Write("run.csv", "issued,time,precipitation_mm\n" + string.Concat(run));
        File.WriteAllText(
            mill.Config,
            File.ReadAllText(mill.Config)
                .Replace("rain.csv }", "rain.csv }, { provider: table, role: forecast, path: run.csv }")
        );

        await Service.Run(mill.Config, Mill.Noon, perfect: false);

        var mail = Assert.Single(mailbox.Messages);
        Assert.StartsWith(subject, mail.Subject);
        Assert.Equal(fileCount, mail.Attachments.Count());
    }
}
