using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Configuration;

namespace HydroStream.Planning.Ranking;

/// <summary>The options of the `rank` command.</summary>
internal sealed record RankSettings
{
    [Description("A table of how many times each row's criterion matters more than each column's, from 1/9 to 9.")]
    public FilePath? Pairwise { get; init; }

    [Description("Instead: a table of how many raters put each row's criterion above each column's.")]
    public FilePath? Votes { get; init; }

    [Description("Instead: the weights themselves, as power_kw=3,road_km=1.")]
    public IReadOnlyDictionary<string, string> Weights { get; init; } = new Dictionary<string, string>();

    [Description(
        "The criteria of which less is better. With it alone, more is better for all others. Default: by "
            + "name, as for cost, length or road."
    )]
    public IReadOnlyList<string> Cost { get; init; } = [];

    [Description("The criteria of which more is better, where their names do not say so.")]
    public IReadOnlyList<string> Benefit { get; init; } = [];

    [Description("true takes Tsegaye's weights for power, head, flow and road distance, which ignore cost.")]
    public bool Tsegaye { get; init; }

    [Description("true also ranks the schemes that `prospect` has in doubt.")]
    public bool KeepDoubtful { get; init; }

    [Description(
        "Score a criterion as its share of a value, at most 1, instead of between its least and most: energy_mwh=5000."
    )]
    public IReadOnlyDictionary<string, string> Full { get; init; } = new Dictionary<string, string>();

    [Description("The criteria whose raters chose between medium and high alone.")]
    public IReadOnlyList<string> TwoClasses { get; init; } = [];

    [Description("The trapezoid of the word low. Default: 0,0,0.2,0.4."), Range(0.0, 1)]
    public IReadOnlyList<double> Low { get; init; } = [0, 0, 0.2, 0.4];

    [Description("Of medium. Default: 0.2,0.5,0.5,0.8."), Range(0.0, 1)]
    public IReadOnlyList<double> Medium { get; init; } = [0.2, 0.5, 0.5, 0.8];

    [Description("Of medium among two classes. Default: 0.4,0.6,0.6,0.8."), Range(0.0, 1)]
    public IReadOnlyList<double> MediumOfTwo { get; init; } = [0.4, 0.6, 0.6, 0.8];

    [Description("Of high. Default: 0.6,0.8,1,1."), Range(0.0, 1)]
    public IReadOnlyList<double> High { get; init; } = [0.6, 0.8, 1, 1];
}
