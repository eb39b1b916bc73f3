namespace HydroStream.Storage;

/// <summary>
/// Whole forecast runs of one variable each. Every member has a row, so that a large ensemble is never in
/// memory at once. The control is stored under the variable's name, and the others in a folder of that name.
/// </summary>
internal readonly struct WeatherRuns(BlobTable table)
{
    /// <summary>The starts of the runs within a range, in order.</summary>
    public List<Hour> Starts(string name, HourRange range) =>
        table.Numbers(name, range.Start.Index, range.End.Index).ConvertAll(number => new Hour((int)number));

    public Hour? Newest(string name, Hour atMost) =>
        table.Newest(name, atMost.Index) is { } number ? new Hour((int)number) : null;

    /// <summary>Counts the members of a stored run, the control included.</summary>
    public int CountMembers(string name, Hour run) => 1 + table.CountInFolder(name, run.Index);

    public HourlySeries Get(string name, Hour run, int member = 0) =>
        Codec.Unpack(table.Get(RowName(name, member), run.Index))[0];

    /// <returns>Whether it differs from what was stored.</returns>
    public bool Put(string name, Hour run, int member, HourlySeries series)
    {
        var body = Codec.Pack(series);
        if (body.AsSpan().SequenceEqual(table.Get(RowName(name, member), run.Index)))
        {
            return false;
        }

        table.Put(RowName(name, member), run.Index, body);
        return true;
    }

    /// <summary>Drops the members beyond a count.</summary>
    /// <returns>Whether there were any.</returns>
    public bool Trim(string name, Hour run, int members)
    {
        var stored = CountMembers(name, run);
        for (var member = members; member < stored; member++)
        {
            table.Delete(RowName(name, member), run.Index, run.Index + 1);
        }

        return stored > members;
    }

    public void Delete(string name, Hour run) => Trim(name, run, members: 0);

    /// <summary>Deletes the runs before one, except for the controls of those that are to be kept.</summary>
    public void DeleteBefore(string name, Hour run, IReadOnlySet<Hour>? kept = null)
    {
        if (kept is { Count: > 0 })
        {
            table.Thin(name, (number, _) => number >= run.Index || kept.Contains(new Hour((int)number)));
        }
        else
        {
            table.Delete(name, to: run.Index);
        }
        table.DeleteFolder(name, to: run.Index);
    }

    private static string RowName(string name, int member) => member == 0 ? name : $"{name}/{member}";
}
