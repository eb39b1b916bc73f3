using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Storage.Documents;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace HydroStream.Pipeline.Alerts;

/// <summary>Puts one message on the wire.</summary>
internal static class MessageSender
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    // A redirect would turn the post into a get, and look like success.
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) }
    );

    private static readonly JsonSerializerOptions Json = ApiJson.Configure(new());

    /// <returns>What went wrong; null if the receiver took it.</returns>
    public static async Task<string?> Send(
        AlertMessage message,
        ReceiverSettings receiver,
        SmtpSettings smtp,
        CancellationToken cancellation
    )
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Timeout);
        try
        {
            await (
                receiver.Email is { } address
                    ? Mail(message, address, smtp, limit.Token)
                    : Post(message, receiver, limit.Token)
            );
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return error is OperationCanceledException
                ? $"No answer within {Timeout.TotalSeconds} s."
                : error.Message.ReplaceLineEndings(" ");
        }
    }

    private static async Task Mail(
        AlertMessage message,
        string address,
        SmtpSettings smtp,
        CancellationToken cancellation
    )
    {
        using var mail = new MimeMessage(
            [MailboxAddress.Parse(smtp.From)],
            [MailboxAddress.Parse(address)],
            message.Title,
            new TextPart("plain") { Text = message.Text }
        );
        mail.MessageId = $"{message.Id}@hydrostream";
        mail.References.Add($"{message.AlertId}@hydrostream");
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        var (security, port) = smtp.Security switch
        {
            MailSecurity.Starttls => (SecureSocketOptions.StartTls, 587),
            MailSecurity.Implicit => (SecureSocketOptions.SslOnConnect, 465),
            _ => (SecureSocketOptions.None, 25),
        };
        using var client = new SmtpClient();

        // As for webhooks: a revocation list that cannot be fetched must not silence every alert.
        client.CheckCertificateRevocation = false;
        await client.ConnectAsync(smtp.Host, smtp.Port ?? port, security, cancellation);
        if (smtp.User is not null)
        {
            await client.AuthenticateAsync(smtp.User, smtp.Password ?? "", cancellation);
        }
        await client.SendAsync(mail, cancellation);
        await client.DisconnectAsync(quit: true, cancellation);
    }

    private static async Task Post(AlertMessage message, ReceiverSettings receiver, CancellationToken cancellation)
    {
        var body = Encoding.UTF8.GetBytes(
            receiver.Format switch
            {
                WebhookFormat.Slack => new JsonObject
                {
                    ["text"] = message.Text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"),
                    ["mrkdwn"] = false,
                }.ToJsonString(),
                WebhookFormat.Teams => TeamsCard(message),
                WebhookFormat.Ntfy => message.Text,
                _ => JsonSerializer.Serialize(message, Json),
            }
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, receiver.Webhook)
        {
            Content = new ByteArrayContent(body),
        };
        request.Content.Headers.ContentType = new(
            receiver.Format == WebhookFormat.Ntfy ? "text/plain" : "application/json",
            "utf-8"
        );
        request.Headers.Add("User-Agent", "HydroStream");
        request.Headers.Add("X-HydroStream-Id", message.Id);
        if (receiver.Webhook?.UserInfo is { Length: > 0 } login)
        {
            request.Headers.Authorization = new(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(login)))
            );
        }
        if (receiver.Secret is { } secret)
        {
            request.Headers.Add(
                "X-HydroStream-Signature",
                $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body))}"
            );
        }
        if (receiver.Format == WebhookFormat.Ntfy)
        {
            request.Headers.Add(
                "Title",
                $"=?UTF-8?B?{Convert.ToBase64String(Encoding.UTF8.GetBytes(message.Title))}?="
            );
            request.Headers.Add("Click", message.Link);
        }
        using var reply = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        reply.EnsureSuccessStatusCode();
    }

    /// <summary>An adaptive card of text runs, which unlike text blocks are not read as Markdown.</summary>
    private static string TeamsCard(AlertMessage message) =>
        JsonSerializer.Serialize(
            new
            {
                type = "message",
                attachments = new[]
                {
                    new
                    {
                        contentType = "application/vnd.microsoft.card.adaptive",
                        content = new
                        {
                            type = "AdaptiveCard",
                            version = "1.4",
                            body = message
                                .Text.Split('\n')
                                .Select(line => new
                                {
                                    type = "RichTextBlock",
                                    inlines = new[] { new { type = "TextRun", text = line } },
                                }),
                            actions = new[]
                            {
                                new
                                {
                                    type = "Action.OpenUrl",
                                    title = "Open",
                                    url = message.Link,
                                },
                            },
                        },
                    },
                },
            }
        );
}
