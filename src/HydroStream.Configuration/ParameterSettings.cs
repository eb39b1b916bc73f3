using System.ComponentModel;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Configuration;

/// <summary>Model parameters that the user has fixed.</summary>
internal sealed record ParameterSettings : ModelParameters, IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("The gauge to whose own land these apply. Default: the whole basin.")]
    public string? Gauge { get; init; }

    /// <summary>Copies other parameters, and overwrites those for which the user wrote a value.</summary>
    public ModelParameters ApplyTo(ModelParameters other)
    {
        var merged = other with { };
        foreach (var (key, property) in YamlBinder.Keys(typeof(ModelParameters)))
        {
            if (Location.KeyLines.ContainsKey(key))
            {
                property.SetValue(merged, property.GetValue(this));
            }
        }
        return merged;
    }
}
