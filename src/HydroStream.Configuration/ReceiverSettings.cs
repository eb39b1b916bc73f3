using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using MimeKit;

namespace HydroStream.Configuration;

internal enum WebhookFormat
{
    Json,
    Slack,
    Teams,
    Ntfy,
}

internal enum MailSecurity
{
    Starttls,
    Implicit,
    None,
}

internal sealed record ReceiverSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("An e-mail address.")]
    public string? Email { get; init; }

    [Description("Instead of email: an address to post to.")]
    public Uri? Webhook { get; init; }

    [Description("The form of a webhook's body. Default: json.")]
    public WebhookFormat Format { get; init; }

    [Description("The key that signs a webhook's body. Keep it in the environment, as ${NAME}.")]
    public string? Secret { get; init; }

    /// <summary>Stands for the receiver in the store, because a webhook's address is often its password.</summary>
    public string Key => SettingsSignature.Of(Email, Webhook, Format);

    public string Shown => Email ?? $"{Format.Snake()} webhook at {Webhook?.Authority}";

    public static bool IsAddress(string text) =>
        !text.Any(char.IsControl) && MailboxAddress.TryParse(text, out var mailbox) && mailbox.Address.Contains('@');

    public void Validate()
    {
        if (Email is null == Webhook is null || (Email is not null && !IsAddress(Email)))
        {
            throw Place.Error("a receiver takes either one `email`, such as ops@example.org, or a `webhook`.");
        }
    }
}

internal sealed record SmtpSettings : IPlaced
{
    [JsonIgnore]
    public Place Place { get; init; } = Place.Nowhere;

    [Description("The mail server. Default: localhost.")]
    public string Host { get; init; } = "localhost";

    [Description("Default: 587 for starttls, 465 for implicit, 25 for none."), Range(1, 65535)]
    public int? Port { get; init; }

    [Description("How the connection is encrypted. Default: starttls, which the server must offer; none on loopback.")]
    public MailSecurity? Tls { get; init; }

    [Description("The sender's address.")]
    public string From { get; init; } = "hydrostream@localhost";

    [Description("The name to sign in with.")]
    public string? User { get; init; }

    [Description("Keep it in the environment, as ${NAME}.")]
    public string? Password { get; init; }

    public MailSecurity Security =>
        Tls ?? (AccessSettings.IsLoopback(Host) ? MailSecurity.None : MailSecurity.Starttls);

    public void Validate()
    {
        if (!ReceiverSettings.IsAddress(From))
        {
            throw Place.Error("`from` must be one e-mail address.", "from");
        }
    }
}
