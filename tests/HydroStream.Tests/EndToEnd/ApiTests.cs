using System.Net;
using System.Text.Json.Nodes;
using Parquet;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class ApiTests
{
    private const string Reader = "reader-0123456789",
        Pusher = "pusher-0123456789";

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EveryRoute_RefusesAMissingOrWrongToken()
    {
        using var tap = new Tap(
            Tap.Now - 100,
            400,
            _ => 1,
            $"access: {{ read_tokens: {Reader}, push_tokens: {Pusher} }}"
        );
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        var routes = JsonNode.Parse(await App.Get($"{url}/api/v1/openapi.json"))!["paths"]!
            .AsObject()
            .Where(path => path.Key.StartsWith("/api", StringComparison.Ordinal))
            .SelectMany(path =>
                path.Value!.AsObject().Select(verb => (Method: HttpMethod.Parse(verb.Key), Path: path.Key))
            )
            .ToList();

        Assert.InRange(routes.Count, 23, 99);
        foreach (var (method, path) in routes)
        {
            var (right, other) =
                method == HttpMethod.Post && path.EndsWith("readings", StringComparison.Ordinal)
                    ? (Pusher, Reader)
                    : (Reader, Pusher);
            foreach (var token in new[] { null, "wrong", right[..^1], other, right })
            {
                using var reply = await Send(
                    method,
                    url + path,
                    ("Authorization", token is null ? null : $"Bearer {token}")
                );
                Assert.True(
                    reply.StatusCode == HttpStatusCode.Unauthorized == (token != right),
                    $"{method} {path} with {token}: {reply.StatusCode}"
                );
            }
        }
        Assert.DoesNotContain("weather", await App.Get($"{url}/health"));
        Assert.StartsWith("BEGIN:VCALENDAR", await App.Get($"{url}/api/v1/low-flow.ics?token={Reader}"));
        Assert.False(await App.Answers($"{url}/api/v1/sites?token={Reader}"));
        Assert.DoesNotContain("0123456789", server.Errors);

        await using var browser = await Browser.Open(url);
        await browser.Page.FillAsync("input[type=password]", Reader);
        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.Page.WaitForSelectorAsync("#summary");
    }

    [Fact]
    public async Task Refusals_AreProblemDetails_ThatNameTheCause()
    {
        using var tap = new Tap(
            Tap.Now - 100,
            400,
            _ => 1,
            "access: { requests_per_minute: 40, most_site_years: 0.005 }"
        );
        File.WriteAllText(
            tap.Config,
            File.ReadAllText(tap.Config).Replace("    sites:", "    gauges: [{ id: g, provider: push }]\n    sites:")
        );
        (await App.Run("serve", tap.Config, "--urls", "http://0.0.0.0:1")).Refused("read_tokens", "public_read");
        await Service.Run(tap.Config, Tap.Now, perfect: false);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        async Task Refused(int status, string words, string path, (string, string?) header = default, int bytes = 0)
        {
            using var reply = await Send(
                bytes > 0 ? HttpMethod.Post : HttpMethod.Get,
                $"{url}/api/v1/{path}",
                header,
                bytes
            );
            Assert.Equal(
                (status, "application/problem+json"),
                ((int)reply.StatusCode, reply.Content.Headers.ContentType?.MediaType)
            );
            Assert.Contains(
                words,
                JsonNode
                    .Parse(await reply.Content.ReadAsStringAsync(Stop))!
                    .AsObject()
                    .Select(field => $"{field.Value}")
                    .Aggregate(string.Concat)
            );
        }

        await Refused(404, "Did you mean 'mill'", "forecast?site=mil");
        await Refused(404, "Not Found", "nothing");
        await Refused(400, "`from` must be a time", "history?site=mill&from=soon");
        await Refused(400, "does not take `form`", "history?site=mill&form=2020-01-01");
        await Refused(400, "most_site_years", "history?site=mill");
        await Refused(400, "Host", "sites", ("Host", "other.example"));
        await Refused(401, "push_tokens", "readings?gauge=g", ("Origin", "http://other.example"), bytes: 9);
        await Refused(413, "too large", "readings?gauge=g", ("Expect", "100-continue"), bytes: 5 << 20);
        using var page = await Send(HttpMethod.Get, url);
        Assert.StartsWith(
            "default-src 'none'; script-src 'self';",
            page.Headers.GetValues("Content-Security-Policy").Single()
        );
        await App.Until(async () => !await App.Answers($"{url}/api/v1/service"));
        await Refused(429, "requests_per_minute", "sites");
    }

    [Fact]
    public async Task ANameWithMarkup_StaysText_InEveryFormat()
    {
        using var tap = new Tap(
            Tap.Now - 100,
            400,
            hour => hour > 130 ? 0.1 : 1,
            "alerts: [{ id: low, when: { flow_below_m3s: 0.5 } }]"
        );
        await Service.Run(tap.Config, Tap.Now, perfect: false);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;

        Assert.Equal($"'={Tap.Name}", Csv.Parse(await App.Get($"{url}/api/v1/sites?format=csv")).Single().Text("name"));
        Assert.Equal(
            $"={Tap.Name}: low flow expected",
            Ical.Net.Calendar.Load(await App.Get($"{url}/api/v1/low-flow.ics"))!.Events.Single().Summary
        );
        foreach (var view in "/ /site?id=mill /alerts".Split(' '))
        {
            await using var browser = await Browser.Open(url + view);
            await browser.Page.GetByText(Tap.Name).First.WaitForAsync();
            Assert.Equal(0, await browser.Page.Locator("main img").CountAsync());
            Assert.Empty(browser.Errors);
        }
    }

    [Fact]
    public async Task Parquet_HoldsEveryRow_AcrossItsGroups()
    {
        using var tap = new Tap(Tap.Now - 60_000, 60_100, hour => hour % 7);
        await tap.RunAt(60_000);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;

        var bytes = await App.Http.GetByteArrayAsync(
            $"{url}/api/v1/history?site=mill&to={tap.Start + 60_000}&format=parquet",
            Stop
        );

        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(bytes), cancellationToken: Stop);
        using var group = reader.OpenRowGroupReader(1);
        var (times, flows) = (new DateTime?[10_000], new double?[10_000]);
        await group.ReadAsync<DateTime>(reader.Schema.FindDataField("time"), times, cancellationToken: Stop);
        await group.ReadAsync<double>(reader.Schema.FindDataField("flow_m3s"), flows, cancellationToken: Stop);
        Assert.Equal((tap.Start + 50_000).Start.UtcDateTime, times[0]);
        Assert.Equal(Enumerable.Range(50_000, 10_000).Select(hour => (double?)(hour % 7)), flows);
    }

    private static Task<HttpResponseMessage> Send(
        HttpMethod method,
        string url,
        (string Name, string? Value) header = default,
        int bytes = 0
    )
    {
        var request = new HttpRequestMessage(method, url)
        {
            Content = bytes > 0 ? new ByteArrayContent(new byte[bytes]) : null,
        };
        if (header is { Name: not null, Value: not null })
        {
            request.Headers.Add(header.Name, header.Value);
        }
        return App.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Stop);
    }
}
