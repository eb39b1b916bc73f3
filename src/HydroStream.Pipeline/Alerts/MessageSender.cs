using System.Globalization;
using System.Net.Http.Headers;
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

/// <summary>Sends one alert message, by e-mail or to a webhook.</summary>
internal static class MessageSender
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    // A redirect would turn the post into a get, and look like success.
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) }
    );

    private static readonly JsonSerializerOptions Json = ApiJson.Configure(new());

    /// <returns>What went wrong; null if the receiver took it.</returns>
    public static async Task<SendFailure?> Send(
        AlertMessage message,
        ReceiverSettings receiver,
        SmtpSettings smtp,
        CancellationToken cancellation
    )
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(Timeout);
        try
        {
            if (receiver.Email is { } address)
            {
                await SendMail(message, address, smtp, timeout.Token);
            }
            else
            {
                await PostWebhook(message, receiver, timeout.Token);
            }
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return error is OperationCanceledException
                ? new SendFailure($"No answer within {Timeout.TotalSeconds} s.", IsFinal: false)
                : SendFailure.Of(error);
        }
    }

    private static async Task SendMail(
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
            MailBody(message)
        );
        mail.MessageId = $"{message.Id}@hydrostream";
        mail.References.Add($"{message.AlertId}@hydrostream");
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        var (security, defaultPort) = smtp.Security switch
        {
            MailSecurity.Starttls => (SecureSocketOptions.StartTls, 587),
            MailSecurity.Implicit => (SecureSocketOptions.SslOnConnect, 465),
            _ => (SecureSocketOptions.None, 25),
        };
        using var client = new SmtpClient();

        // As for webhooks: a revocation list that cannot be fetched must not silence every alert.
        client.CheckCertificateRevocation = false;
        var host = Ascii.IsValid(smtp.Host) ? smtp.Host : new IdnMapping().GetAscii(smtp.Host);
        await client.ConnectAsync(host, smtp.Port ?? defaultPort, security, cancellation);
        if (smtp.User is not null)
        {
            await client.AuthenticateAsync(smtp.User, smtp.Password ?? "", cancellation);
        }
        await client.SendAsync(mail, cancellation);
        await client.DisconnectAsync(quit: true, cancellation);
    }

    private static MimeEntity MailBody(AlertMessage message)
    {
        var body = new BodyBuilder { TextBody = message.Text };
        if (message.Attachment is { } file)
        {
            body.Attachments.Add(file.Name, Convert.FromBase64String(file.Base64), ContentType.Parse(file.MediaType));
        }
        return body.ToMessageBody();
    }

    private static async Task PostWebhook(
        AlertMessage message,
        ReceiverSettings receiver,
        CancellationToken cancellation
    )
    {
        using var request = CreateRequest(message, receiver);
        using var reply = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        reply.EnsureSuccessStatusCode();
    }

    private static HttpRequestMessage CreateRequest(AlertMessage message, ReceiverSettings receiver)
    {
        var body = Encoding.UTF8.GetBytes(FormatBody(message, receiver));
        var isNtfy = receiver.Format == WebhookFormat.Ntfy;
        var request = new HttpRequestMessage(HttpMethod.Post, receiver.Webhook)
        {
            Content = new ByteArrayContent(body),
        };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue(
            isNtfy ? "text/plain" : "application/json",
            "utf-8"
        );
        request.Headers.Add("User-Agent", "HydroStream");
        request.Headers.Add("X-HydroStream-Id", message.Id);
        if (receiver.Webhook?.UserInfo is { Length: > 0 } login)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Base64(Uri.UnescapeDataString(login))
            );
        }
        if (receiver.Secret is { } secret)
        {
            var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body);
            request.Headers.Add("X-HydroStream-Signature", $"sha256={Convert.ToHexStringLower(signature)}");
        }
        if (isNtfy)
        {
            // A header holds only ASCII, so the title is sent as a MIME encoded word.
            request.Headers.Add("Title", $"=?UTF-8?B?{Base64(message.Title)}?=");
            request.Headers.Add("Click", InAscii(message.Link));
        }
        return request;
    }

    /// <summary>The same address with its host in Punycode and its path percent-encoded.</summary>
    private static string InAscii(string link)
    {
        var address = new Uri(link);
        return new UriBuilder(address) { Host = address.IdnHost }
            .Uri
            .AbsoluteUri;
    }

    private static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private static string FormatBody(AlertMessage message, ReceiverSettings receiver) =>
        receiver.Format switch
        {
            WebhookFormat.Slack => SlackMessage(message),
            WebhookFormat.Teams => TeamsCard(message),
            WebhookFormat.Ntfy => message.Text,
            _ => JsonSerializer.Serialize(message, Json),
        };

    private static string SlackMessage(AlertMessage message)
    {
        var escaped = message.Text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        return new JsonObject { ["text"] = escaped, ["mrkdwn"] = false }.ToJsonString();
    }

    /// <summary>Makes an adaptive card of text runs, which unlike text blocks are not read as Markdown.</summary>
    private static string TeamsCard(AlertMessage message)
    {
        var lines = message.Text.Split('\n');
        var blocks = lines.Select(line => new
        {
            type = "RichTextBlock",
            inlines = new[] { new { type = "TextRun", text = line } },
        });
        var openLink = new
        {
            type = "Action.OpenUrl",
            title = "Open",
            url = InAscii(message.Link),
        };
        var card = new
        {
            type = "AdaptiveCard",
            version = "1.4",
            body = blocks,
            actions = new[] { openLink },
        };
        var attachment = new { contentType = "application/vnd.microsoft.card.adaptive", content = card };
        return JsonSerializer.Serialize(new { type = "message", attachments = new[] { attachment } });
    }
}
