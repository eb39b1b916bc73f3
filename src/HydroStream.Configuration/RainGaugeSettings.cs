using System.ComponentModel;

namespace HydroStream.Configuration;

/// <summary>One station of a rain-gauges weather source.</summary>
internal sealed record RainGaugeSettings : PositionSettings
{
    [Description("Its name; in a table with a station column, the name there.")]
    public required string Id { get; init; }

    [Description("Its table. Default: the source's.")]
    public FilePath? Path { get; init; }

    [Description("Its column, in a table with one for each station.")]
    public string? Column { get; init; }
}
