using System.Text.RegularExpressions;

namespace HydroStream.Configuration;

/// <summary>
/// An address as libpq writes it. <see cref="Uri"/> cannot hold one, because it may name several hosts, or none.
/// </summary>
/// <param name="Keywords">Its parts and options under libpq's keywords, such as host, dbname and sslmode.</param>
/// <param name="WithoutLogin">The hosts and the database, for messages.</param>
internal sealed partial record PostgresUrl(IReadOnlyDictionary<string, string> Keywords, string WithoutLogin)
{
    /// <summary>Returns null for text that is no such address.</summary>
    public static PostgresUrl? Parse(string text)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            return null;
        }
        var keywords = new Dictionary<string, string>();
        foreach (var keyword in new[] { "user", "password", "host", "port", "dbname" })
        {
            var values = match.Groups[keyword].Captures.Select(capture => capture.Value).ToList();
            if (values.Exists(value => value.Length > 0))
            {
                keywords[keyword] = Uri.UnescapeDataString(string.Join(',', values));
            }
        }
        foreach (var option in match.Groups["options"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = Array.ConvertAll(option.Split('=', 2), Uri.UnescapeDataString);
            keywords[parts[0]] = parts.ElementAtOrDefault(1) ?? "";
        }
        return new PostgresUrl(keywords, $"{match.Groups["scheme"]}{match.Groups["place"]}");
    }

    [GeneratedRegex(
        """
            ^(?<scheme>postgres(ql)?://)
            ((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?
            (?<place>
              (?>(\[(?<host>[^\]]+)\]|(?<host>[^:,/?@\[\s]*))(:(?<port>[0-9]+)|(?<port>)))
              (?>,(\[(?<host>[^\]]+)\]|(?<host>[^:,/?@\[\s]*))(:(?<port>[0-9]+)|(?<port>)))*
              (/(?<dbname>[^/?@]*)/?)?
            )
            (\?(?<options>.*))?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
