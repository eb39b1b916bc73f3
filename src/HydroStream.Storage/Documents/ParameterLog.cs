namespace HydroStream.Storage.Documents;

/// <summary>A parameter set with its number in the log.</summary>
internal readonly record struct NumberedParameterSet(int Number, ParameterSet Set);

/// <summary>
/// A basin's parameter sets, numbered from 1, and which of them is in use. Number 0 stands for the defaults.
/// </summary>
internal sealed class ParameterLog(Session session)
{
    private const string SetsFolder = "parameters";
    private const string ChoiceName = "parameter-choice";

    /// <summary>The number of the chosen set, which is in use unless it is out of date.</summary>
    public int ActiveNumber => Choice.Adopted is [.., var last] ? last : 0;

    /// <summary>Whether the user has ruled that no calibration may replace it.</summary>
    public bool Pinned => Choice.Pinned;

    /// <summary>The numbers of the sets that have been chosen, ending with the present one.</summary>
    public IReadOnlyList<int> AdoptedNumbers => Choice.Adopted;

    private ParameterChoice Choice =>
        session.Documents.Get<ParameterChoice>(ChoiceName) ?? new ParameterChoice(Adopted: [], Pinned: false);

    /// <summary>Whether a document of this name is part of the log.</summary>
    public static bool Holds(string name) =>
        name == ChoiceName || name.StartsWith($"{SetsFolder}/", StringComparison.Ordinal);

    public ParameterSet? Get(int number) => session.Documents.Get<ParameterSet>($"{SetsFolder}/{number}");

    public List<NumberedParameterSet> All() =>
        [
            .. session
                .Documents.ReadFolder<ParameterSet>(SetsFolder)
                .Select(pair => new NumberedParameterSet(int.Parse(pair.Key), pair.Value))
                .OrderBy(numbered => numbered.Number),
        ];

    /// <returns>Its number.</returns>
    public int Add(ParameterSet set, bool adopt)
    {
        var number = All().Count + 1;
        session.Documents.Put($"{SetsFolder}/{number}", set);
        if (adopt && !Pinned)
        {
            Choose(new ParameterChoice([.. Choice.Adopted, number], Pinned: false));
        }
        return number;
    }

    public void Replace(int number, ParameterSet set) => session.Documents.Put($"{SetsFolder}/{number}", set);

    public void Pin(int number)
    {
        if (number != 0 && Get(number) is null)
        {
            throw new InputException(
                $"Basin {session.Basin} has no parameter set {number}. `parameters CONFIG list` shows them."
            );
        }
        var adopted = number == ActiveNumber ? Choice.Adopted : [.. Choice.Adopted, number];
        Choose(new ParameterChoice(adopted, Pinned: true));
    }

    public void Unpin() => Choose(Choice with { Pinned = false });

    /// <summary>
    /// Goes back to the set that was in use before, and pins it so that the schedule does not undo that.
    /// </summary>
    public void RollBack()
    {
        var adopted = Choice.Adopted;
        if (adopted.Length == 0)
        {
            throw new InputException($"Basin {session.Basin} uses the defaults, so there is nothing to roll back.");
        }
        Choose(new ParameterChoice(adopted[..^1], Pinned: true));
    }

    /// <summary>Lets what was fitted to a gauge or meter follow it to a new id.</summary>
    public void RenameGauge(string oldId, string newId)
    {
        foreach (var (number, set) in All())
        {
            var fits = set.Gauges.ToDictionary();
            if (fits.Remove(oldId, out var fit) && fits.TryAdd(newId, fit))
            {
                session.Documents.Put($"{SetsFolder}/{number}", set with { Gauges = fits });
            }
        }
    }

    /// <summary>
    /// Puts the sets from a basin's earlier id before this log's own. The later choice stands, unless only the earlier
    /// one is pinned.
    /// </summary>
    public void Prepend(ParameterLog earlier)
    {
        var earlierSets = earlier.All();
        foreach (var (i, numbered) in earlierSets.Concat(All()).Index())
        {
            session.Documents.Put($"{SetsFolder}/{i + 1}", numbered.Set);
        }
        var renumbered = Choice.Adopted.Select(number => number == 0 ? 0 : number + earlierSets.Count);
        var joined = Choice with { Adopted = [.. earlier.Choice.Adopted, .. renumbered] };
        Choose(earlier.Pinned && !Pinned ? earlier.Choice : joined);
    }

    private void Choose(ParameterChoice choice)
    {
        session.Documents.Put(ChoiceName, choice);
        session.Work.Request(StageNames.Flow, Hour.Latest);
    }
}
