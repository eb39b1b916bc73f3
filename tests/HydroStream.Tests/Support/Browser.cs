using Microsoft.Playwright;

namespace HydroStream.Tests.Support;

/// <summary>The system's Chromium with one page, which remembers every error that it shows.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page, List<string> errors)
    : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Errors => errors;

    public static async Task<Browser> Open(string url, int width = 1280, int height = 900)
    {
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("HYDROSTREAM_CHROMIUM")
                    ?? Environment
                        .GetEnvironmentVariable("PATH")!
                        .Split(Path.PathSeparator)
                        .Select(folder => Path.Combine(folder, "chromium"))
                        .First(File.Exists),
                Args = ["--disable-quic", "--disable-gpu"],
            }
        );
        var page = await chromium.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = height },
            }
        );
        var errors = new List<string>();
        page.PageError += (_, error) => errors.Add(error);
        page.Console += (_, message) => errors.AddRange(message.Type == "error" ? [message.Text] : []);
        page.SetDefaultTimeout(90_000);
        await page.GotoAsync(url);
        return new(playwright, chromium, page, errors);
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    /// <summary>Returns what axe-core finds wrong with the view in the light and in the dark scheme.</summary>
    public async Task<List<string>> AccessibilityFaults()
    {
        var axe = await File.ReadAllTextAsync(Path.Combine(Places.Repository, "node_modules/axe-core/axe.min.js"));
        await page.EvaluateAsync($"() => {{ {axe}\n }}");
        var faults = new List<string>();
        foreach (var scheme in (ColorScheme[])[ColorScheme.Light, ColorScheme.Dark])
        {
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            var found = await page.EvaluateAsync<string[]>(
                """
                async () => (await axe.run({ preload: false })).violations.flatMap(rule =>
                  rule.nodes.map(node => `${rule.id}: ${node.html.slice(0, 80)} ${node.failureSummary}`))
                """
            );
            faults.AddRange(found.Select(fault => $"{scheme} at {page.Url}: {fault}"));
        }
        return faults;
    }
}
