using System.Text.Json.Nodes;
using HydroStream.Configuration;
using HydroStream.Forecasting.Alerting;
using HydroStream.Pipeline.Alerts;
using MailKit.Net.Smtp;

namespace HydroStream.Tests.Pipeline;

public sealed class DeliveryTests
{
    private static readonly Hour Start = Service.At("2024-07-01T00:00Z");

    [Theory]
    [InlineData(400, "abandoned sent")]
    [InlineData(413, "abandoned sent")]
    [InlineData(429, "pending pending")]
    [InlineData(503, "pending pending")]
    public async Task RefusedMessage_LetsTheNextPass_ButAReceiverThatIsDownKeepsItsOrder(int status, string states)
    {
        await using var hook = new FakeProvider(_ => []);
        hook.Status = asked => $"{JsonNode.Parse(asked.Body)!["step"]}" == "expected" ? status : null;
        using var tap = new Tap(
            Start,
            300,
            hour => hour < 120 ? 1 : 0.1,
            $"alerts: [{{ id: r, when: {{ flow_below_m3s: 0.5 }}, notify: [{{ webhook: '{hook.Url}' }}] }}]"
        );

        await tap.RunAt(100, 121);

        var deliveries = (await tap.Report("deliveries")).OrderBy(row => row.Text("time"));
        Assert.Equal(states, string.Join(' ', deliveries.Select(row => row.Text("state"))));
    }

    [Theory]
    [InlineData(SmtpErrorCode.RecipientNotAccepted, 550, true)]
    [InlineData(SmtpErrorCode.MessageNotAccepted, 554, true)]
    [InlineData(SmtpErrorCode.RecipientNotAccepted, 450, false)]
    [InlineData(SmtpErrorCode.SenderNotAccepted, 553, false)]
    public void Mail_IsGivenUp_OnlyWhenItsRecipientOrContentIsRefused(SmtpErrorCode code, int status, bool isFinal) =>
        Assert.Equal(isFinal, SendFailure.Of(new SmtpCommandException(code, (SmtpStatusCode)status, "No.")).IsFinal);

    [Theory]
    [InlineData("json")]
    [InlineData("slack")]
    [InlineData("teams")]
    [InlineData("ntfy")]
    public async Task NonAsciiAddresses_AreSent(string format)
    {
        await using var hook = new FakeProvider(_ => []);
        using var tap = new Tap(
            Start,
            1,
            _ => 1,
            $$"""
            public_url: https://bücher.example:8443/mühle
            alerts:
              - { id: r, when: { source_stale: true }, notify: [{ webhook: '{{hook.Url}}/été', format: {{format}} }] }
            """
        );
        var settings = Settings.Load(tap.Config);
        var rule = settings.Alerts[0];
        var message = AlertWording.Test(rule, settings.PublicUrl, Start.Start);

        Assert.Null(await MessageSender.Send(message, rule.Notify[0], settings.Smtp, CancellationToken.None));

        var request = Assert.Single(hook.Requests);
        Assert.Equal("/été", Uri.UnescapeDataString(request.Path));
        Assert.Contains("/m%C3%BChle", request.Body);
        Assert.Equal(
            format == "ntfy" ? "https://xn--bcher-kva.example:8443/m%C3%BChle" : null,
            request.Headers.GetValueOrDefault("Click")
        );
    }
}
