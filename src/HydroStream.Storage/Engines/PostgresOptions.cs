using HydroStream.Configuration;
using Npgsql;

namespace HydroStream.Storage.Engines;

/// <summary>Translates the keywords of libpq, and those that hosted services add, into Npgsql's settings.</summary>
internal static class PostgresOptions
{
    private const int MaxConnectTimeoutSeconds = 1024;

    /// <summary>Keywords that are not listed are Npgsql's names with underscores, such as channel_binding.</summary>
    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["schema"] = "Search Path",
        ["currentSchema"] = "Search Path",
    };

    /// <summary>
    /// These only tune another client, or label a hosted service's address. An option that asks for more safety than
    /// Npgsql gives, such as sslcrl, is refused instead.
    /// </summary>
    private static readonly HashSet<string> Ignored =
    [
        "client_encoding",
        "connection_limit",
        "fallback_application_name",
        "keepalives_count",
        "pool_timeout",
        "sslcompression",
        "sslsni",
        "supa",
        "tcp_user_timeout",
        "uselibpqcompat",
    ];

    public static void Apply(PostgresUrl url, NpgsqlConnectionStringBuilder builder)
    {
        SetHosts(url, builder);
        foreach (var (keyword, value) in url.Keywords.Where(option => !Ignored.Contains(option.Key)))
        {
            try
            {
                Set(builder, keyword, value);
            }
            catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
            {
                throw new InputException(
                    $"`store` has an option `{keyword}` that is not supported, or has a wrong value. Mend or remove it."
                );
            }
        }
        ApplyRootCertificate(builder);
    }

    private static void Set(NpgsqlConnectionStringBuilder builder, string keyword, string value)
    {
        switch (keyword)
        {
            case "host" or "hostaddr" or "port":
                break;
            case "sslmode":
                // In node-postgres, no-verify means what require means in libpq.
                builder["SSL Mode"] = value == "no-verify" ? "require" : value.Replace("-", "");
                break;
            case "ssl" or "requiressl":
                if (IsOn(value) && builder.SslMode < SslMode.Require)
                {
                    builder.SslMode = SslMode.Require;
                }
                break;
            case "gssencmode":
                builder["GSS Encryption Mode"] = value;
                break;
            case "require_auth":
                builder.RequireAuth = AuthenticationMethods(value);
                break;
            case "connect_timeout":
                builder.Timeout = Math.Clamp(int.Parse(value), 0, MaxConnectTimeoutSeconds);
                break;
            case "keepalives":
                builder.TcpKeepAlive = IsOn(value);
                break;
            case "load_balance_hosts":
                builder.LoadBalanceHosts = value == "random";
                break;
            case "target_session_attrs":
                // Npgsql refuses this for a single host, where there is nothing to choose.
                builder.TargetSessionAttributes = HasSeveralHosts(builder) ? value : null;
                break;
            case "pgbouncer":
                // A pooler gives each transaction another session, which lacks the statements that were prepared.
                if (IsOn(value))
                {
                    builder.MaxAutoPrepare = 0;
                    builder.NoResetOnClose = true;
                }
                break;
            default:
                builder[NpgsqlNames.GetValueOrDefault(keyword, keyword.Replace('_', ' '))] = value;
                break;
        }
    }

    private static string AuthenticationMethods(string libpqList) =>
        libpqList
            .ToUpperInvariant()
            .Replace("SCRAM-SHA-256", "ScramSHA256")
            .Replace("PASSWORD", "Password")
            .Replace("NONE", "None");

    private static bool IsOn(string value) =>
        value switch
        {
            "1" or "true" or "require" => true,
            "0" or "false" => false,
            _ => throw new FormatException("Expected true or false."),
        };

    private static bool HasSeveralHosts(NpgsqlConnectionStringBuilder builder) => builder.Host?.Contains(',') == true;

    private static void SetHosts(PostgresUrl url, NpgsqlConnectionStringBuilder builder)
    {
        var hostList = url.Keywords.GetValueOrDefault("host") ?? url.Keywords.GetValueOrDefault("hostaddr");
        var hosts = (hostList ?? "localhost").Split(',');
        var ports = Array.ConvertAll(url.Keywords.GetValueOrDefault("port", "").Split(','), ParsePort);
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw new InputException("`store` must give one port, or one for each host.");
        }
        if (hosts.Length == 1)
        {
            builder.Host = hosts[0];
            builder.Port = ports[0];
            return;
        }
        var bracketed = hosts.Select(host => host.Contains(':') ? $"[{host}]" : host);
        builder.Host = string.Join(',', bracketed.Select((host, i) => $"{host}:{ports[i % ports.Length]}"));

        // A standby is of no use to a store that is written.
        builder.TargetSessionAttributes = "read-write";
    }

    private static int ParsePort(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }
        return ushort.TryParse(text, out var port) && port > 0
            ? port
            : throw new InputException("`store` has a wrong port. Give a number from 1 to 65535.");
    }

    /// <summary>In libpq, naming an issuer turns on the check of the server's certificate.</summary>
    private static void ApplyRootCertificate(NpgsqlConnectionStringBuilder builder)
    {
        if (builder.RootCertificate == "system")
        {
            builder.RootCertificate = null;
            builder.SslMode = SslMode.VerifyFull;
        }
        else if (builder.RootCertificate is not null && builder.SslMode == SslMode.Require)
        {
            builder.SslMode = SslMode.VerifyCA;
        }
    }
}
