using System.Text.RegularExpressions;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class PageTests
{
    [Fact]
    public async Task Demo_ShowsFleetSiteAndStatus_UpdatesItself_AndFitsAPhone()
    {
        using var folder = new TempFolder();
        var (server, url) = await App.Serve("demo", "--out", folder.Path);
        using var owned = server;
        await using var browser = await Browser.Open(url, width: 360);
        var page = browser.Page;
        async Task Fits(string selector)
        {
            await page.WaitForSelectorAsync(
                selector,
                new() { State = Microsoft.Playwright.WaitForSelectorState.Attached }
            );
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 360);
        }

        await Fits("#map .river");
        await Fits("#map .relief");
        Assert.Contains("Stopped", await page.InnerTextAsync("#plants"));
        await IsClear(browser);
        Assert.Contains("synthetic", await page.InnerTextAsync("#notice"));
        Assert.Equal(
            (5, 7, 1),
            (
                await page.Locator("#plants a").CountAsync(),
                await page.Locator(".pin").CountAsync(),
                await page.Locator(".catchment").CountAsync()
            )
        );
        await page.FillAsync("input[type=search]", "saw");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("Enter");

        await Fits("#windows table");
        Assert.EndsWith("/site?id=sawmill", page.Url);
        var points = await page.EvaluateAsync<int[]>(
            "[...document.querySelectorAll('.chart')].map(chart => Number(chart.dataset.points))"
        );

        // Only the pond's chart is empty, as the sawmill has none.
        Assert.Equal((10, 9), (points.Length, points.Count(count => count >= 92)));
        Assert.Contains("that the river offered", await page.InnerTextAsync("main"));
        Assert.Contains("For the next 72 hours", await page.InnerTextAsync("#change"));
        Assert.Contains("hydrostream calibrate hydrostream.yaml", await page.InnerTextAsync("#summary"));
        await Fits("svg.outlook");
        Assert.Equal(6, await page.Locator(".outlook .median").CountAsync());
        Assert.Contains("normal", await page.InnerTextAsync("#outlook-reason"));
        Assert.Contains("only 2 years of weather", await page.InnerTextAsync("main"));
        await IsClear(browser);
        await page.EvaluateAsync("window.unreloaded = true");
        var issued = await page.InnerTextAsync("#issued");
        await App.Until(async () => await page.InnerTextAsync("#issued") != issued);
        Assert.True(await page.EvaluateAsync<bool>("window.unreloaded"));

        await page.ClickAsync("nav >> text=Status");
        await Fits("text=Gauge valley-mouth");
        await IsClear(browser);
        await page.ClickAsync("nav >> text=Alerts");
        await Fits("td >> text=Old mill");
        await IsClear(browser);
        await page.ClickAsync("nav >> text=Glossary");
        await Fits("dt >> text=Q95");
        await IsClear(browser);
        await page.GotoAsync($"{url}/site?id=gorge");
        await Fits("text=than running with the river");
        await IsClear(browser);
        await page.GotoAsync($"{url}/site?id=valley-mouth");
        await Fits("svg.outlook");
        await IsClear(browser);
        Assert.Empty(browser.Errors);

        server.Signal("KILL");
        await page.WaitForSelectorAsync("body.stale >> text=The service does not answer");
    }

    [Fact]
    public async Task OldData_LookOld()
    {
        using var tap = new Tap(Tap.Now - 200, 100, _ => 1);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/site?id=mill"));

        await using var browser = await Browser.Open($"{url}/site?id=mill");

        Assert.Contains("Old data. Not updated since", await browser.Page.InnerTextAsync("main .banner"));
        Assert.Equal("There is no forecast.", await browser.Page.InnerTextAsync("#issued"));
        await browser.Page.WaitForSelectorAsync("text=There is no outlook: it takes the weather");
        await IsClear(browser);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task AnOwnerOfOnePlant_LandsOnIt_AndReadsWhatItMakes_AndWhatToDoNext()
    {
        using var tap = new Tap(Tap.Now - 100, 400, _ => 3);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=mill"));

        await using var browser = await Browser.Open(url);

        var summary = await browser.Page.InnerTextAsync("#summary");
        Assert.Contains("It can make 200 kW of its 200 kW. That is full load.", summary);
        Assert.Matches(@"Tomorrow\s+It should make (4\.6|4\.8|5) MWh", summary);
        Assert.Contains("meter: { path: meter.csv }", summary);
        Assert.Contains("hydrostream check c.yaml", summary);
        Assert.Contains(Tap.Name, await browser.Page.InnerTextAsync("h1"));
        Assert.Empty(browser.Errors);
    }

    /// <summary>
    /// The view passes axe-core, has one unit of each quantity, and shows no backtick or column name.
    /// </summary>
    private static async Task IsClear(Browser browser)
    {
        var faults = await browser.AccessibilityFaults();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        var text = await browser.Page.InnerTextAsync("main");
        Assert.DoesNotMatch(@"`|\w_(kw|kwh|m3s|mm)\b", text);
        Assert.False(Regex.IsMatch(text, @"\d kWh") && Regex.IsMatch(text, @"\d MWh"), text);
        Assert.False(Regex.IsMatch(text, @"\d kW\b") && Regex.IsMatch(text, @"\d MW\b"), text);
    }
}
