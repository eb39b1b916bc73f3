namespace HydroStream.Tests.Pipeline;

/// <summary>What came in goes only by an explicit command, or when the file that gave it takes it back.</summary>
public sealed class KeptHistoryTests : IDisposable
{
    private readonly Sources _sources = new();

    public KeptHistoryTests() => _sources.Configure();

    public void Dispose() => _sources.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AStrayRow_DeletesNothingThatOtherFilesGave(bool otherFileIsGone)
    {
        _sources.Write("a.csv", Hours(0, 365), 1);
        await _sources.Pull();
        if (otherFileIsGone)
        {
            _sources.Remove("a.csv");
        }

        _sources.Write("b.csv", [-5, .. Hours(365, 20)], 2);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal([-5, .. Hours(0, 385)], stored.Keys));

        _sources.Write("b.csv", Hours(365, 20), 2);
        Assert.All((await _sources.Pull()).Both, stored =>
            Assert.Equal(365 + 2 * 20, Hours(0, 385).Sum(hour => stored[hour]))
        );
    }

    [Fact]
    public async Task ARowThatOverrodeAnotherFile_GivesWayToItWhenRemoved()
    {
        _sources.Write("a.csv", Hours(0, 100), 1);
        _sources.Write("b.csv", [50, .. Hours(100, 20)], 2);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(2, stored[50]));

        _sources.Write("b.csv", Hours(100, 20), 2);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(1, stored[50]));
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("b.csv")]
    public async Task AStrayRow_OverwritesNoValueWhoseRowIsGone(string file)
    {
        _sources.Write("a.csv", Hours(0, 1000), 1);
        await _sources.Pull();
        _sources.Remove("a.csv");

        _sources.Write(file, [300, .. Hours(1000, 48)], 2);
        var stored = await _sources.Pull();

        Assert.All(stored.Both, values => Assert.Equal(1000 + 2 * 48, values.Values.Sum()));
        Assert.Equal(2, stored.Warnings.Count(warning => warning.Contains("lies apart")));
    }

    [Fact]
    public async Task AMistypedDayInARollingFile_DeletesNothingThatHasRolledOff()
    {
        _sources.Write("latest.csv", Hours(0, 1000), 1);
        await _sources.Pull();

        _sources.Write("latest.csv", [.. Hours(300, 24), .. Hours(1000, 24)], 1);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(Hours(0, 1024), stored.Keys));
    }

    [Theory]
    [InlineData(700, 1)]
    [InlineData(-200, 1)]
    [InlineData(-10 * Hour.PerYear, 5)]
    [InlineData(Hour.PerYear, 5)]
    public async Task StrayRows_GoWhenTheyAreTakenOutOfTheirFile(int first, int count)
    {
        _sources.Write("a.csv", Hours(0, 500).Concat(Hours(first, count)).Order(), 1);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(500 + count, stored.Count));

        _sources.Write("a.csv", Hours(0, 500), 1);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(Hours(0, 500), stored.Keys));
    }

    [Fact]
    public async Task AReadingInTheFuture_DoesNotMakeADeadGaugeFresh()
    {
        _sources.Write("a.csv", [.. Hours(0, 48), 1000], 1);
        await Service.Run(_sources.Config, Sources.Start + 300, perfect: false);

        var gauge = (await Service.Report(_sources.Config, "status")).Single(row => row.Text("part") == "gauge/g");
        Assert.Equal($"{Sources.Start + 48}", gauge.Text("data_until"));
    }

    [Fact]
    public async Task AMistypedYear_IsReportedAndLeftOut()
    {
        _sources.Write("a.csv", [-10 * Hour.PerYear, .. Hours(0, 48)], 1);
        var stored = await _sources.Pull();

        Assert.All(stored.Both, values => Assert.Equal(Hours(0, 48), values.Keys));
        Assert.Equal(2, stored.Warnings.Count(warning => warning.Contains("2009-12-31T12:00:00Z lies alone")));
    }

    [Fact]
    public async Task TheFirstRowAfterALongOutage_IsNoMistypedDate()
    {
        int[] hours = [.. Hours(0, 48), Tap.Now - Sources.Start - 2];
        _sources.Write("a.csv", hours, 1);

        Assert.All((await _sources.Pull()).Both, values => Assert.Equal(hours, values.Keys));
    }

    [Fact]
    public async Task ARespelledPath_KeepsTheHistoryWhoseFilesAreGone_AndTheLedgerForgetsThem()
    {
        _sources.Write("old.csv", Hours(0, 400), 1);
        _sources.Write("new.csv", Hours(400, 30), 2);
        Assert.Equal(4, (await _sources.Pull()).LedgerEntries);
        _sources.Remove("old.csv");

        _sources.Configure("path: ./rain/*.csv", "path: ./flow/*.csv");
        var stored = await _sources.Pull();

        Assert.All(stored.Both, values => Assert.Equal(Hours(0, 430), values.Keys));
        Assert.Equal(2, stored.LedgerEntries);
    }

    [Fact]
    public async Task AChangedWayOfReading_ReplacesOnlyWhatCanBeReadAgain()
    {
        _sources.Write("old.csv", Hours(0, 10), 1);
        _sources.Write("new.csv", Hours(20, 10), 2);
        await _sources.Pull();
        _sources.Remove("old.csv");

        // A stamp at the end moves every value an hour back.
        _sources.Configure("path: rain/*.csv, stamp: end, scale: 2", "path: flow/*.csv, stamp: end, scale: 2");
        Assert.All((await _sources.Pull()).Both, stored =>
        {
            Assert.Equal([.. Hours(0, 10), .. Hours(19, 10)], stored.Keys);
            Assert.Equal(10 * 1 + 10 * 4, stored.Values.Sum());
        });
    }

    [Fact]
    public async Task SettingsUnderWhichNothingCanBeRead_DeleteNothing_AndMendingThemReplaces()
    {
        _sources.Write("a.csv", Hours(0, 10), 1);
        await _sources.Pull();

        const string Wrong = "columns: { time: nothing }";
        _sources.Configure($"path: rain/*.csv, {Wrong}", $"path: flow/*.csv, {Wrong}");
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(Hours(0, 10), stored.Keys));

        _sources.Configure("path: rain/*.csv, stamp: end", "path: flow/*.csv, stamp: end");
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal(Hours(-1, 10), stored.Keys));
    }

    [Fact]
    public async Task ARollingFile_KeepsWhatItHasDropped_EvenWithAStrayRowBeforeIt()
    {
        foreach (var first in new[] { 0, 20, 40, 60 })
        {
            _sources.Write("latest.csv", Hours(first, 30), first);
            await _sources.Pull();
        }

        _sources.Write("latest.csv", [-3, .. Hours(60, 40)], 5);
        Assert.All((await _sources.Pull()).Both, stored => Assert.Equal([-3, .. Hours(0, 100)], stored.Keys));
    }

    [Fact]
    public async Task AGaugeInMillimetres_IsReadAgainWhenItsAreaChanges()
    {
        _sources.Write("a.csv", Hours(0, 10), 1);
        _sources.Folder.Write("mm.csv", $"time,flow\n{Sources.Start},1\n{Sources.Start + 1},1\n");

        // 1 mm an hour on 3.6 km² is 1 m³/s.
        _sources.Configure(gauge: "path: mm.csv, unit: mm");
        Assert.Equal(1, (await _sources.Pull()).FlowM3s[0], 1e-9);
        _sources.Configure(gauge: "path: mm.csv, unit: mm, area_km2: 7.2");
        Assert.Equal(2, (await _sources.Pull()).FlowM3s[0], 1e-9);
    }

    /// <summary>
    /// The one exception is a correction: a row that its own file no longer has between that file's first and last
    /// rows, or a stray row that it no longer has. Even that stays if any other file has ever given its hour.
    /// </summary>
    [Theory]
    [Slow]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task NoSequenceOfFileChangesAndEdits_LessensWhatIsStored(int seed)
    {
        var random = new Random(seed);
        var onDisk = new Dictionary<string, SortedSet<int>>();
        var givers = new Dictionary<int, HashSet<string>>();
        var owed = new HashSet<int>();
        var strays = new HashSet<int>();
        var isReadable = true;
        for (var step = 0; step < 40; step++)
        {
            var name = $"{(char)('a' + random.Next(4))}.csv";
            switch (step == 0 ? -1 : random.Next(6))
            {
                case 0 when onDisk.Remove(name):
                    _sources.Remove(name);
                    break;
                case 1:
                    onDisk.Remove(name);
                    _sources.Folder.Write($"rain/{name}", "half a fi");
                    _sources.Folder.Write($"flow/{name}", "half a fi");
                    break;
                case 2:
                    isReadable = EditAtRandom(random);
                    break;
                default:
                    onDisk[name] = RandomHours(random);
                    strays.UnionWith(SmallOuterClusters(onDisk[name]));
                    _sources.Write(name, onDisk[name], step);
                    break;
            }

            foreach (var (file, rows) in isReadable ? onDisk : [])
            {
                bool IsCorrectedAway(int hour) =>
                    ((hour > rows.Min && hour < rows.Max) || strays.Contains(hour))
                    && !rows.Contains(hour)
                    && givers[hour].SetEquals([file]);
                foreach (var hour in owed.Where(IsCorrectedAway).ToList())
                {
                    owed.Remove(hour);
                    givers.Remove(hour);
                }
            }
            foreach (var (file, rows) in isReadable ? onDisk : [])
            {
                // A stray row is left out where a value is stored already.
                foreach (var hour in rows.Except(SmallOuterClusters(rows).Where(owed.Contains).ToList()))
                {
                    owed.Add(hour);
                    givers[hour] = [.. givers.GetValueOrDefault(hour, []), file];
                }
            }
            Assert.All((await _sources.Pull()).Both, stored => Assert.Empty(owed.Except(stored.Keys)));
        }
        Assert.InRange(owed.Count, 300, int.MaxValue);
    }

    /// <returns>Whether the files can be read under the new settings.</returns>
    private bool EditAtRandom(Random random)
    {
        const string Unreadable = ", columns: { time: nothing }";
        const string Elsewhere = "elsewhere/";
        var edit = random.GetItems(["", ", scale: 2", ", timezone: UTC", Unreadable], 1)[0];
        var folder = random.GetItems(["", "./", "rain/../", Elsewhere], 1)[0];
        _sources.Configure($"path: {folder}rain/*.csv{edit}", $"path: {folder}flow/*.csv{edit}");
        return edit != Unreadable && folder != Elsewhere;
    }

    private static IEnumerable<int> Hours(int first, int count) => Enumerable.Range(first, count);

    /// <summary>A stretch of hours, often with a hole in it, and often with a stray row.</summary>
    private static SortedSet<int> RandomHours(Random random)
    {
        var first = random.Next(1500);
        var hole = Hours(first + random.Next(10, 60), random.Next(10));
        return [.. Hours(first, random.Next(80, 300)).Except(hole), .. Hours(random.Next(1800), random.Next(2))];
    }

    /// <summary>The rows at either end, 30 at most, that lie more than three hours from the rest.</summary>
    private static IEnumerable<int> SmallOuterClusters(SortedSet<int> hours)
    {
        var rows = hours.ToList();
        var breaks = Enumerable.Range(1, rows.Count - 1).Where(i => rows[i] - rows[i - 1] > 3).ToList();
        const int MostRows = 30;
        return rows.Take(breaks.LastOrDefault(i => i <= MostRows))
            .Concat(rows.Skip(breaks.FirstOrDefault(i => rows.Count - i <= MostRows, rows.Count)));
    }
}
