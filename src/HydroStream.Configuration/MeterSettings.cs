using System.ComponentModel;

namespace HydroStream.Configuration;

/// <summary>The source of a plant's metered power.</summary>
internal sealed record MeterSettings : SourceSettings
{
    [Description("table (default), with a path or an address, or push.")]
    public GaugeProvider Provider { get; init; }
}
