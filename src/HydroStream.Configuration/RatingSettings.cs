using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Hydrology.Records;

namespace HydroStream.Configuration;

/// <summary>A rating curve, which turns water level into flow.</summary>
internal sealed record RatingSettings : IHasYamlLocation
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Pairs of level in m and flow in m³/s, rising: [[0.1, 0], [0.5, 1.2], [1, 5]].")]
    public IReadOnlyList<IReadOnlyList<double>> Table { get; init; } = [];

    [
        Description("Instead of a table: flow = coefficient × (level − zero_level_m) ^ exponent."),
        Range(0.0, 1e6, MinimumIsExclusive = true)
    ]
    public double? Coefficient { get; init; }

    [Description("The level at which flow stops. Default: 0.")]
    public double ZeroLevelM { get; init; }

    [Description("Of the power law."), Range(0.3, 6)]
    public double? Exponent { get; init; }

    public Rating ToRating()
    {
        if (Table.Count == 0 && Coefficient is { } coefficient && Exponent is { } exponent)
        {
            return Rating.PowerLaw(coefficient, ZeroLevelM, exponent);
        }
        if (Coefficient is null && HasValidTable())
        {
            return Rating.Table([.. Table.Select(pair => new RatingPoint(pair[0], pair[1]))]);
        }
        throw Location.Error(
            "`rating` takes either a `table` of two or more rising [level, flow] pairs, "
                + "or a `coefficient` and an `exponent`."
        );
    }

    private bool HasValidTable()
    {
        var hasPairs = Table.Count > 1 && Table.All(pair => pair is [_, >= 0]);
        if (!hasPairs)
        {
            return false;
        }
        for (var i = 1; i < Table.Count; i++)
        {
            var levelRises = Table[i][0] > Table[i - 1][0];
            var flowDoesNotFall = Table[i][1] >= Table[i - 1][1];
            if (!levelRises || !flowDoesNotFall)
            {
                return false;
            }
        }
        return true;
    }
}
