namespace HydroStream.Storage;

/// <summary>
/// Whole forecast runs of one variable each. Every member has a row, so that a large ensemble is never in memory at once:
/// the control under the variable's name, and the others in a folder of that name.
/// </summary>
internal readonly struct WeatherRuns(BlobTable shelf)
{
    /// <summary>The starts of the runs within a range, in order.</summary>
    public List<Hour> Starts(string name, HourRange range) =>
        shelf.Numbers(name, range.Start.Index, range.End.Index).ConvertAll(number => new Hour((int)number));

    public Hour? Newest(string name, Hour atMost) =>
        shelf.Newest(name, atMost.Index) is { } number ? new((int)number) : null;

    /// <summary>Of a run that is there.</summary>
    public int Members(string name, Hour run) => 1 + shelf.CountIn(name, run.Index);

    public HourlySeries Get(string name, Hour run, int member = 0) =>
        Codec.Unpack(shelf.Get(Row(name, member), run.Index))[0];

    /// <returns>Whether it differs from what was stored.</returns>
    public bool Put(string name, Hour run, int member, HourlySeries series)
    {
        var body = Codec.Pack(series);
        if (body.AsSpan().SequenceEqual(shelf.Get(Row(name, member), run.Index)))
        {
            return false;
        }

        shelf.Put(Row(name, member), run.Index, body);
        return true;
    }

    /// <summary>Drops the members beyond a count.</summary>
    /// <returns>Whether there were any.</returns>
    public bool Trim(string name, Hour run, int members)
    {
        var stored = Members(name, run);
        for (var member = members; member < stored; member++)
        {
            shelf.Delete(Row(name, member), run.Index, run.Index + 1);
        }

        return stored > members;
    }

    public void DeleteBefore(string name, Hour run)
    {
        shelf.Delete(name, to: run.Index);
        shelf.DeleteIn(name, to: run.Index);
    }

    private static string Row(string name, int member) => member == 0 ? name : $"{name}/{member}";
}
