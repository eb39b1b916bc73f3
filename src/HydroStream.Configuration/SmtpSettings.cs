using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>How the connection to the mail server is encrypted.</summary>
internal enum MailSecurity
{
    Starttls,
    Implicit,
    None,
}

/// <summary>The mail server through which alerts are sent.</summary>
internal sealed record SmtpSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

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
        if (!ReceiverSettings.IsEmailAddress(From))
        {
            throw Location.Error("`from` must be one e-mail address.", "from");
        }
    }
}
