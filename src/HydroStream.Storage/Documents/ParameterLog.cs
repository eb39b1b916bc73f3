namespace HydroStream.Storage.Documents;

/// <summary>A basin's parameter sets, numbered from 1, and which of them is in use. Number 0 stands for the defaults.</summary>
internal sealed class ParameterLog(Session session)
{
    private const string Sets = "parameters",
        ChoiceName = "parameter-choice";

    /// <summary>The number of the set in use.</summary>
    public int Active => Choice.Adopted is [.., var last] ? last : 0;

    /// <summary>Whether the user has ruled that no calibration may replace it.</summary>
    public bool Pinned => Choice.Pinned;

    public ParameterSet? InUse => Get(Active);

    private ParameterChoice Choice => session.Documents.Get<ParameterChoice>(ChoiceName) ?? new([], false);

    public ParameterSet? Get(int number) => session.Documents.Get<ParameterSet>($"{Sets}/{number}");

    public List<(int Number, ParameterSet Set)> All() =>
        [
            .. session
                .Documents.In<ParameterSet>(Sets)
                .Select(pair => (int.Parse(pair.Key), pair.Value))
                .OrderBy(pair => pair.Item1),
        ];

    /// <returns>Its number.</returns>
    public int Add(ParameterSet set, bool adopt)
    {
        var number = All().Count + 1;
        session.Documents.Put($"{Sets}/{number}", set);
        if (adopt && !Pinned)
        {
            Choose(new([.. Choice.Adopted, number], false));
        }
        return number;
    }

    public void Pin(int number) =>
        Choose(
            number == 0 || Get(number) is not null
                ? new(number == Active ? Choice.Adopted : [.. Choice.Adopted, number], true)
                : throw new InputException(
                    $"Basin {session.Basin} has no parameter set {number}. `parameters CONFIG list` shows them."
                )
        );

    public void Unpin() => Choose(Choice with { Pinned = false });

    /// <summary>Goes back to the set that was in use before, and pins it so that the schedule does not undo that.</summary>
    public void RollBack() =>
        Choose(
            Choice.Adopted is [.. var earlier, _]
                ? new(earlier, true)
                : throw new InputException(
                    $"Basin {session.Basin} uses the defaults, so there is nothing to roll back."
                )
        );

    private void Choose(ParameterChoice choice)
    {
        session.Documents.Put(ChoiceName, choice);
        session.Work.Request(StageNames.Flow, Hour.Latest);
    }
}
