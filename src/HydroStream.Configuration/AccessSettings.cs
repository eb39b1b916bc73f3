using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>Who may read from the service and push readings to it, and how much.</summary>
internal sealed record AccessSettings : IHasYamlLocation
{
    private const int MinTokenLength = 16;

    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Tokens that may read. Keep them in the environment, as ${NAME}.")]
    public IReadOnlyList<string> ReadTokens { get; init; } = [];

    [Description("Tokens that may push readings, and nothing else.")]
    public IReadOnlyList<string> PushTokens { get; init; } = [];

    [Description("true lets anyone who reaches the service read.")]
    public bool PublicRead { get; init; }

    [
        Description("The most requests from one address in a minute. Default: 1200, and no limit on loopback."),
        Range(1, int.MaxValue)
    ]
    public int? RequestsPerMinute { get; init; }

    [
        Description("The most history that one request may read, as sites times years. Default: 500."),
        Range(0.0, 1e9, MinimumIsExclusive = true)
    ]
    public double MostSiteYears { get; init; } = 500;

    public bool HasTokens => ReadTokens.Count + PushTokens.Count > 0;

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Whether the text is printable ASCII without spaces.</summary>
    public static bool IsVisibleAscii(string text) => text.All(letter => letter is > ' ' and <= '~');

    public void Validate()
    {
        var tokens = ReadTokens.Concat(PushTokens);
        if (tokens.Any(token => token.Length < MinTokenLength || !IsVisibleAscii(token)))
        {
            throw Location.Error(
                $"a token must be at least {MinTokenLength} ASCII characters with no spaces. "
                    + "`openssl rand -hex 24` makes one."
            );
        }
        if (ReadTokens.Intersect(PushTokens).Any())
        {
            throw Location.Error("reading and pushing take separate tokens, and one stands in both lists.");
        }
    }
}
