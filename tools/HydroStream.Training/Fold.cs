using HydroStream.Hydrology.Learning;

namespace HydroStream.Training;

/// <summary>
/// A split of the American rivers into those that a model learns from and those that it is scored on.
/// </summary>
/// <param name="Name">The name of the model's file.</param>
/// <param name="Training">The rivers that it learns from.</param>
/// <param name="LeftOut">The rivers that it is scored on.</param>
internal sealed record Fold(string Name, List<SampleRiver> Training, List<SampleRiver> LeftOut)
{
    private const int RegionFoldCount = 5;

    /// <summary>
    /// A river this close to one that is left out is not learned from, even across a region's border.
    /// </summary>
    private const double NeighbourKm = 50;

    private const int ScatteredEvery = 4;

    /// <summary>
    /// Deals whole regions into folds of about equal size, so that each river is left out once, with all its
    /// neighbours. A region is one of the USGS's major drainage basins, the first two digits of a gauge's number.
    /// </summary>
    public static List<Fold> ByRegion(IReadOnlyList<SampleRiver> rivers)
    {
        var groups = Enumerable.Range(0, RegionFoldCount).Select(_ => new List<SampleRiver>()).ToList();
        foreach (var region in rivers.GroupBy(river => river.Id[..2]).OrderByDescending(region => region.Count()))
        {
            groups.OrderBy(group => group.Count).First().AddRange(region);
        }

        List<SampleRiver> FarFrom(List<SampleRiver> leftOut) =>
            [.. rivers.Where(river => leftOut.All(other => other.Position.DistanceKm(river.Position) > NeighbourKm))];

        return [.. groups.Select((leftOut, i) => new Fold($"regions-{i + 1}", FarFrom(leftOut), leftOut))];
    }

    /// <summary>
    /// Leaves out every fourth river, but not its neighbours. This is what a new river in America meets.
    /// </summary>
    public static Fold Scattered(IReadOnlyList<SampleRiver> rivers)
    {
        var leftOut = rivers.Where((_, i) => i % ScatteredEvery == 0).ToList();
        return new Fold("scattered", [.. rivers.Except(leftOut)], leftOut);
    }

    /// <summary>The model that was trained for this fold.</summary>
    public LearnedModel ReadModel(string repository) => LearnedModel.Read(File.OpenRead(ModelPath(repository)));

    public string ModelPath(string repository) =>
        Path.Combine(repository, "tools", "HydroStream.Training", "Folds", $"{Name}.json");
}
