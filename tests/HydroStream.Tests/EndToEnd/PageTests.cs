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
        await using var browser = await Browser.Open(url, width: 390);
        var page = browser.Page;
        async Task Fits(string selector)
        {
            await page.WaitForSelectorAsync(
                selector,
                new() { State = Microsoft.Playwright.WaitForSelectorState.Attached }
            );
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 390);
        }

        await Fits("#map .river");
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
        Assert.Equal(5, points.Count(count => count >= 92));
        Assert.Contains("less than was available", await page.InnerTextAsync("main"));
        await Fits("svg.outlook");
        Assert.Equal(6, await page.Locator(".outlook .median").CountAsync());
        Assert.Contains("normal", await page.InnerTextAsync("#outlook-reason"));
        Assert.Contains("only 2 years of weather", await page.InnerTextAsync("main"));
        await page.EvaluateAsync("window.unreloaded = true");
        var issued = await page.InnerTextAsync("#issued");
        await App.Until(async () => await page.InnerTextAsync("#issued") != issued);
        Assert.True(await page.EvaluateAsync<bool>("window.unreloaded"));

        await page.ClickAsync("nav >> text=Status");
        await Fits("text=gauge/valley-mouth");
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
        Assert.Contains("There is no outlook: it takes the weather", await browser.Page.InnerTextAsync("main"));
        Assert.Empty(browser.Errors);
    }
}
