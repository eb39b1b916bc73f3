using System.ComponentModel;

namespace HydroStream.Configuration;

/// <summary>The InfluxDB server to which results are copied for Grafana.</summary>
internal sealed record InfluxSettings
{
    [Description("The server, of version 1 or 2.")]
    public required Uri Url { get; init; }

    [Description("The bucket; in version 1 the database, which is created. Default: hydrostream.")]
    public string Bucket { get; init; } = "hydrostream";

    [Description("The organisation. Default: hydrostream.")]
    public string Org { get; init; } = "hydrostream";

    [Description("A token that may read, write and delete; in version 1, user:password.")]
    public string? Token { get; init; }
}
