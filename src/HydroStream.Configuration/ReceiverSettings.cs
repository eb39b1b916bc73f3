using System.ComponentModel;
using System.Text.Json.Serialization;
using MimeKit;

namespace HydroStream.Configuration;

/// <summary>The form in which a webhook expects an alert.</summary>
internal enum WebhookFormat
{
    Json,
    Slack,
    Teams,
    Ntfy,
}

/// <summary>An e-mail address or a webhook to which alerts are sent.</summary>
internal sealed record ReceiverSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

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

    public string DisplayName => Email ?? $"{Format.ToSnakeCase()} webhook at {Webhook?.Authority}";

    public static bool IsEmailAddress(string text) =>
        !text.Any(char.IsControl) && MailboxAddress.TryParse(text, out var mailbox) && mailbox.Address.Contains('@');

    public void Validate()
    {
        var isEmail = Email is not null && Webhook is null && IsEmailAddress(Email);
        var isWebhook = Webhook is not null && Email is null;
        if (!isEmail && !isWebhook)
        {
            throw Location.Error("a receiver takes either one `email`, such as ops@example.org, or a `webhook`.");
        }
    }
}
