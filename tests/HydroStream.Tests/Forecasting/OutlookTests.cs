using HydroStream.Configuration;
using HydroStream.Forecasting.Outlook;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Statistics;

namespace HydroStream.Tests.Forecasting;

public sealed class OutlookTests
{
    private const string April2004 = "2004-04-01T00:00Z";

    private static readonly string[] Quantiles = ["p10", "p50", "p90"];

    [Fact]
    public async Task AfterADryWinter_TheThawIsBelowTheUsual_AndTheSnowIsTheReason()
    {
        using var river = new SnowyRiver(years: 11, day => IsBetween(day, "2010-10-01", "2011-04-01") ? 0.4 : 1);

        var months = await river.OutlookAt("2011-04-01T00:00Z");

        Assert.Equal(Enumerable.Range(4, 6).Select(month => $"2011-0{month}"), months.Select(row => row.Text("month")));
        Assert.All(months, row =>
        {
            Assert.True(row["flow_p10_m3s"] < row["flow_p50_m3s"] && row["flow_p50_m3s"] < row["flow_p90_m3s"]);
            Assert.Equal(10, row["years"]);
            Assert.Equal("", row.Text("warning"));
        });
        var may = months[1];
        var usualM3s = Enumerable.Range(2001, 10).Select(year => river.MeanM3s(year, 5)).Median();
        Assert.Equal(usualM3s, may["usual_flow_m3s"], 0.01 * usualM3s);
        Assert.InRange(may["flow_p50_m3s"], 0.3 * usualM3s, 0.8 * usualM3s);
        Assert.Matches("^The snowpack is [2-5][0-9] % of normal", may.Text("reason"));

        const double KwhPerM3s = SnowyRiver.KwPerM3s * 31 * 24;
        Assert.Equal(1, may["usual_energy_kwh"] / (usualM3s * KwhPerM3s), 0.01);
        Assert.All(Quantiles, p => Assert.Equal(1, may[$"energy_{p}_kwh"] / (may[$"flow_{p}_m3s"] * KwhPerM3s), 0.01));

        var gaugesMay = (await Service.Report(river.Config, "outlook", "site=weir"))[1];
        Assert.Equal(may["flow_p50_m3s"], gaugesMay["flow_p50_m3s"]);
        Assert.Equal("", gaugesMay.Text("energy_p50_kwh"));
    }

    [Fact]
    [Slow]
    public async Task Hindcast_UsesNothingFromTheDayOfIssueOn_AndScoresWhatTheServiceWouldHaveSaid()
    {
        using var river = new SnowyRiver(years: 7);
        using var flooded = new SnowyRiver(years: 7, day => IsBetween(day, "2007-04-01", "2008-01-01") ? 3 : 1);

        var scored = await Task.WhenAll(HindcastOfApril2007(river), HindcastOfApril2007(flooded));
        var issued = await flooded.OutlookAt("2007-04-01T00:00Z", "weir");

        Assert.Equal(6, scored[0].Count);
        foreach (var (month, row) in scored[0].Index())
        {
            var floodedRow = scored[1][month];
            Assert.Equal(river.MeanM3s(2007, 4 + month), row["measured_flow_m3s"], 0.01);
            Assert.Equal(flooded.MeanM3s(2007, 4 + month), floodedRow["measured_flow_m3s"], 0.01);
            var earlierM3s = Enumerable.Range(2001, 6).Select(year => river.MeanM3s(year, 4 + month));
            Assert.Equal(earlierM3s.Median(), floodedRow["usual_flow_m3s"], 0.01);
            foreach (var column in Quantiles.Select(p => $"flow_{p}_m3s"))
            {
                Assert.Equal(row[column], floodedRow[column]);
                Assert.Equal(1, issued[month][column] / row[column], 0.01);
            }
        }
        Assert.Contains("1 April", File.ReadAllText(river.Folder["out/report.html"]));
    }

    [Fact]
    [Slow]
    public async Task WithUnderTenYears_ItSaysSo_AndWithOneItIsRefused()
    {
        using var river = new SnowyRiver(years: 4);
        Task<Outcome> Export() => App.Run("export", river.Config, "outlook", "--site", "mill");

        await Service.Run(river.Config, Service.At("2002-04-10T00:00Z"), perfect: false);
        (await Export()).Refused("'mill' has no outlook", "the record has 1", "under ten years");

        await Service.Run(river.Config, Service.At("2004-04-10T00:00Z"), perfect: false);
        var outcome = await Export();

        Assert.Contains("only 3 years of weather. With under ten years", outcome.Errors);
        Assert.Equal("2004-05", outcome.Rows[0].Text("month"));
        Assert.All(outcome.Rows, row => Assert.Contains("under ten years", row.Text("warning")));
    }

    [Fact]
    public async Task AWetForecast_RaisesTheFirstMonth_AndAnOutageTakesItsMonthsEnergy()
    {
        const string Issued = "2004-08-01T00:00Z";
        using var river = new SnowyRiver(years: 4);
        var before = await river.OutlookAt(Issued);
        var days = Enumerable.Range(1, 9).Select(day => $"2004-08-0{day},40,12\n");
        river.Folder.Write("coming.csv", $"date,precipitation_mm,temperature_c\n{string.Concat(days)}");
        river.Edit("weather.csv }", "weather.csv }, { id: coming, provider: table, path: coming.csv, role: forecast }");
        river.Edit("head_m: 40,", "head_m: 40, outages: [{ from: 2004-10-01, to: 2004-11-01 }],");

        var after = await river.OutlookAt(Issued);

        Assert.True(after[0]["flow_p50_m3s"] > 1.3 * before[0]["flow_p50_m3s"], $"{before[0]}\n{after[0]}");
        Assert.Contains("The forecast's precipitation is", after[0].Text("reason"));
        Assert.Equal(0, after[2]["energy_p90_kwh"]);
        Assert.Equal(before[2]["usual_energy_kwh"], after[2]["usual_energy_kwh"]);
        Assert.Equal(["2004-10"], after.Where(row => row.Text("reason").Contains("outage")).Select(Month));
    }

    [Fact]
    public async Task WithoutAGauge_TheBandIsWide_AndALongGapIsNamed()
    {
        using var river = new SnowyRiver(years: 4, day => IsBetween(day, "2004-01-01", "2004-03-01") ? double.NaN : 1);
        river.Edit("gauges: [{ id: weir, path: flow.csv }]", "");

        var months = await river.OutlookAt(April2004);

        // The model's error alone has a deviation of 0.5 in the logarithm, so p90 is exp(2 × 1.28 × 0.5) times p10.
        Assert.All(months, row => Assert.InRange(row["flow_p90_m3s"] / row["flow_p10_m3s"], 3.6, 100));
        Assert.Equal("ungauged", months[0].Text("band"));
        Assert.Equal("modelled", months[0].Text("usual_from"));
        Assert.Contains("After a long gap in the weather", months[0].Text("warning"));
    }

    [Fact]
    public async Task ItIsMadeOnceADay()
    {
        using var river = new SnowyRiver(years: 4);
        async Task<long> RevisionAt(string time)
        {
            await river.OutlookAt(time);
            return Read(river, session => session.Work.HandledRevision(OutlookIssuer.Name));
        }

        var morning = await RevisionAt("2004-04-10T06:00Z");

        Assert.Equal(morning, await RevisionAt("2004-04-10T18:00Z"));
        Assert.True(await RevisionAt("2004-04-11T01:00Z") > morning);
    }

    [Fact]
    [Slow]
    public async Task ItFollowsARename_AndGoesWithAForgottenSite()
    {
        using var river = new SnowyRiver(years: 4);
        var before = await river.OutlookAt(April2004);

        river.Edit("id: mill", "id: works");
        (await App.Run("rename", river.Config, "mill", "works")).Succeeded();

        var after = await Service.Report(river.Config, "outlook", "site=works");
        Assert.Equal(before.Select(row => row["energy_p50_kwh"]), after.Select(row => row["energy_p50_kwh"]));
        Assert.Null(Read(river, session => SeasonOutlook.Of(session, "mill")));

        (await App.Run("forget", river.Config, "works", "--yes")).Succeeded();

        Assert.Null(Read(river, session => SeasonOutlook.Of(session, "works")));
        Assert.NotNull(Read(river, session => SeasonOutlook.Of(session, "weir")));
    }

    private static string Month(CsvRow row) => row.Text("month");

    private static bool IsBetween(DateTimeOffset day, string from, string to) =>
        day >= Service.At($"{from}T00:00Z").Start && day < Service.At($"{to}T00:00Z").Start;

    private static async Task<List<CsvRow>> HindcastOfApril2007(SnowyRiver river)
    {
        string[] options = ["--from", "2007-04-01", "--to", "2007-10-01", "--every", "90d"];
        (await App.Run(["hindcast", river.Config, .. options, "--out", river.Folder["out"]])).Succeeded();
        return Csv.Load(river.Folder["out/outlook.csv"]).FindAll(row => row.Text("issued") == "2007-04-01");
    }

    private static T Read<T>(SnowyRiver river, Func<Session, T> read)
    {
        using var store = Store.Open(Settings.Load(river.Config).StoreLocation);
        return store.Read("b", read);
    }
}
