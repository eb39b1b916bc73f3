using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using HydroStream.Forecasting.Alerting;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Pipeline;

public sealed class AlertTests : IAsyncDisposable
{
    private static readonly Hour Start = Service.At("2024-07-01T00:00Z");
    private readonly FakeProvider _hook = new(_ => []);

    private List<JsonNode> Posts => [.. _hook.Requests.Select(request => JsonNode.Parse(request.Body)!)];

    private string Steps => string.Join(' ', Posts.Select(post => post["step"]));

    public ValueTask DisposeAsync() => _hook.DisposeAsync();

    [Fact]
    public void LookingAgainInTheSameHour_ChangesNothing()
    {
        var (now, subject) = (new Hour(1000), new AlertSubject("mill", "Mill", AlertKind.LowFlow, "low"));
        var (watch, news) = AlertTracker.Fresh.See(
            new(HourRange.From(now + 5, 10), OpenEnded: false, 1),
            now,
            certain: false
        );
        var told = watch.Tell("b", "low", subject, news!).Next;

        // With the alert open, the recovery margin makes the same forecast's period longer.
        Assert.Equal(
            new TrackerUpdate(told, null),
            told.See(new(HourRange.From(now, 200), OpenEnded: false, 1), now, certain: false)
        );
        Assert.Equal(
            AlertStep.Begun,
            told.See(new(HourRange.From(now, 200), OpenEnded: false, 1), now + 1, certain: false).News?.Step
        );
    }

    [Fact]
    public async Task Period_IsToldOnceAtEachStep_InPlainWords_AndSigned()
    {
        using var mailbox = new Mailbox();
        using var tap = new Tap(
            Start,
            700,
            hour => hour is >= 200 and < 260 ? 0.4 : 1,
            $$"""
            {{mailbox.Yaml}}
            alerts:
              - id: low
                when: { flow_below_m3s: 0.5, within: 3d }
                notify: [{ webhook: '{{_hook.Url}}', secret: key }, { email: ops@example.org }]
            """
        );

        await tap.RunAt(100, 150, 150, 151, 199, 200, 230, 260, 261, 262, 300);

        Assert.Equal("expected begun ended", Steps);
        Assert.Single(Posts.Select(post => $"{post["alert_id"]}").Distinct());
        Assert.Equal(
            Posts.Select(post => $"{post["id"]}@hydrostream"),
            mailbox.Messages.Select(mail => mail.MessageId)
        );
        var (request, last) = (_hook.Requests.First(), mailbox.Messages.Last());
        Assert.Equal(
            $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData("key"u8, Encoding.UTF8.GetBytes(request.Body)))}",
            request.Headers["X-HydroStream-Signature"]
        );
        Assert.Equal($"={Tap.Name}: low flow has ended", last.Subject);
        Assert.Null(last.HtmlBody);

        // 60 hours at 40 kW instead of 100.
        Assert.Equal(
            $"={Tap.Name}: flow below 0.5 m³/s has ended. It lasted from Tue 9 Jul 2024 10:00 to Thu 11 Jul 2024 "
                + "22:00 (Europe/Zurich time).\n"
                + "Lowest flow: 0.4 m³/s.\nEnergy lost: about 3,600 kWh, against the river's median flow.\n"
                + "http://localhost:8080/site?id=mill",
            last.TextBody!.ReplaceLineEndings("\n").Trim()
        );
        Assert.Equal(["expected", "begun", "ended"], (await tap.Report("alerts")).Select(row => row.Text("step")));
    }

    [Fact]
    public async Task FlowThatHovers_IsOneAlert()
    {
        using var tap = new Tap(
            Start,
            900,
            hour =>
                hour < 100 ? 1
                : hour / 30 % 2 == 0 ? 0.48
                : 0.52,
            Rule("flow_below_m3s: 0.5")
        );

        await tap.RunAt(Enumerable.Range(0, 20).Select(i => 90 + 11 * i));

        Assert.Equal("expected begun", Steps);
    }

    [Fact]
    public async Task Forecasts_MustAgree_AndOnlyAMaterialChangeIsTold()
    {
        using var tap = new Tap(Start, 500, _ => 1, Rule("flow_below_m3s: 0.5"));
        async Task<string> After(int lowFrom, params int[] hours)
        {
            tap.Pour(500, hour => hour >= lowFrom && hour < lowFrom + 40 ? 0.3 : 1);
            await tap.RunAt(hours);
            return Steps;
        }

        await tap.RunAt(50);
        await After(100, 51);
        Assert.Equal("", await After(999, 52, 53));
        Assert.Equal("expected", await After(100, 54, 55));
        Assert.Equal("expected", await After(110, 56, 57));
        Assert.Equal("expected changed", await After(200, 58, 59, 60));
        Assert.Equal("expected changed withdrawn", await After(999, 61, 62, 63));
    }

    [Fact]
    public async Task OldPeriods_AreNeverTold()
    {
        using var tap = new Tap(Start, 900, hour => hour is > 100 and < 500 ? 0.1 : 1, Rule("flow_below_m3s: 0.5"));

        await tap.RunAt(510, 511, 300);
        tap.Pour(900, hour => hour < 505 ? 0.1 : 1);
        await tap.RunAt(512, 513);

        Assert.Equal("", Steps);
    }

    [Theory]
    [InlineData("flow_below_cut_in: true", 0.15, "expected")]
    [InlineData("flow_below_cut_in: true", 0.25, "")]
    [InlineData("power_below_kw: 50", 0.4, "expected")]
    [InlineData("power_below_kw: 50", 9, "expected")]
    [InlineData("flood_shutdown: true", 6, "expected")]
    [InlineData("flood_shutdown: true", 4, "")]
    [InlineData("flow_below_q: 95", 0.9, "expected")]
    [InlineData("flow_below_m3s: 0.5, for: 31h", 0.1, "")]
    [InlineData("flow_below_m3s: 0.5, within: 19h", 0.1, "")]
    [InlineData("flow_below_m3s: 0.5, probability: 0.9", 0.4, "")]
    [InlineData("flow_below_m3s: 0.5, probability: 0.2", 0.6, "expected")]
    public async Task Rules(string when, double flowM3s, string steps)
    {
        using var tap = new Tap(
            Start,
            200,
            hour =>
                hour is >= 120 and < 150 ? flowM3s
                : when.Contains("0.2") ? 3
                : 1.5,
            Rule(when)
        );

        await tap.RunAt(100);

        Assert.Equal(steps, Steps);
    }

    [Fact]
    public async Task StaleSource_BeginsAndEnds()
    {
        using var tap = new Tap(Start, 200, _ => 1, Rule("source_stale: true"));
        await tap.RunAt(50);

        tap.Folder.Write("rain.csv", "time,precipitation_mm\nnonsense,1\n");
        await tap.RunAt(51, 53, 54);
        tap.Pour(200, _ => 1);
        await tap.RunAt(55, 56);

        Assert.Equal("begun ended", Steps);
        Assert.Contains("rain.csv", $"{Posts[0]["text"]}");
    }

    [Fact]
    [Slow]
    public async Task DeadReceiver_DelaysNoOther_AndASigkillLosesNothing()
    {
        await using var dead = new FakeProvider(_ => []) { Faults = _ => Fault.Timeout };
        using var tap = new Tap(
            Tap.Now - 100,
            400,
            hour => hour > 130 ? 0.1 : 1,
            "alerts: [{ id: low, when: { flow_below_m3s: 0.5 }, "
                + $"notify: [{{ webhook: '{dead.Url}/secret-path' }}, {{ webhook: '{_hook.Url}' }}] }}]"
        );
        using ((await App.Serve("serve", tap.Config)).Server)
        {
            await App.Until(async () =>
                !dead.Requests.IsEmpty && (await tap.Report("deliveries")).Exists(row => row.Text("state") == "sent")
            );
        }

        dead.Faults = _ => dead.Requests.Count < 3 ? Fault.ServerError : Fault.None;
        using var again = (await App.Serve("serve", tap.Config)).Server;
        await App.Until(async () => (await tap.Report("deliveries")).TrueForAll(row => row.Text("state") == "sent"));

        Assert.Equal("expected", Steps);
        Assert.Equal(
            Enumerable.Repeat($"{Posts[0]["id"]}", 3),
            dead.Requests.Select(request => request.Headers["X-HydroStream-Id"])
        );
        Assert.DoesNotContain("secret-path", again.Errors + (await App.Run("export", tap.Config, "deliveries")).Output);
    }

    [Fact]
    [Slow]
    public async Task Subscriptions_Reload_AndABadEditChangesNothing()
    {
        using var tap = new Tap(Tap.Now - 100, 400, hour => hour > 130 ? 0.1 : 1);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=mill"));

        File.AppendAllText(tap.Config, Rule("flow_below_m3s: 0.5"));
        await App.Until(() => Steps == "expected");
        File.WriteAllText(tap.Config, File.ReadAllText(tap.Config).Replace("flow_below_m3s", "flow_belo"));
        await App.Until(() => server.Errors.Contains("Did you mean"));

        Assert.Contains("stay in force", await App.Get($"{url}/api/v1/status"));
        Assert.Equal(
            "expected",
            $"{JsonNode.Parse(await App.Get($"{url}/api/v1/alerts"))!.AsArray().Single()!["state"]}"
        );
    }

    [Fact]
    public async Task TestMessage_ReachesEachPreset_AndNoMailLeavesUnencrypted()
    {
        using var mailbox = new Mailbox();
        using var tap = new Tap(
            Start,
            9,
            _ => 1,
            $$"""
            smtp: { host: 127.0.0.1, port: {{mailbox.Port}}, tls: starttls }
            alerts:
              - id: <!channel>
                when: { source_stale: true }
                notify: [{{string.Concat(
                "slack teams ntfy".Split(' ').Select(format =>
                    $"{{ webhook: '{_hook.Url}/{format}', format: {format} }}, "
                )
            )}}{ email: a@example.org }]
            """
        );

        var outcome = await App.Run("test-alert", tap.Config);

        var bodies = _hook.Requests.ToDictionary(request => request.Path, request => request.Body);
        Assert.Contains("&lt;!channel&gt;", $"{JsonNode.Parse(bodies["/slack"])!["text"]}");
        Assert.Equal("AdaptiveCard", $"{JsonNode.Parse(bodies["/teams"])!["attachments"]![0]!["content"]!["type"]}");
        Assert.StartsWith("This is a test", bodies["/ntfy"]);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("STARTTLS", outcome.Output);
        Assert.Empty(mailbox.Messages);
    }

    private string Rule(string when) =>
        $"alerts: [{{ id: r, when: {{ {when} }}, notify: [{{ webhook: '{_hook.Url}' }}] }}]";
}
