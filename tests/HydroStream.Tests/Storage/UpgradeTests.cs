namespace HydroStream.Tests.Storage;

/// <summary>A store that the first release wrote goes on working in place.</summary>
public sealed class UpgradeTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        AppContext.BaseDirectory,
        "Reference",
        "stores",
        "format-1",
        "released"
    );

    private readonly TempFolder _folder = new();
    private readonly List<CsvRow> _history = Csv.Load(Path.Combine(Fixture, "history.csv"));
    private readonly List<CsvRow> _readings = Csv.Load(Path.Combine(Fixture, "readings.csv"));

    public UpgradeTests()
    {
        Directory.CreateDirectory(_folder["data"]);
        File.Copy(Path.Combine(Fixture, "store.db"), _folder["data/hydrostream.db"]);
    }

    /// <summary>The fixture's configuration without its alert, whose receiver is not ours to call.</summary>
    private static string Yaml =>
        string.Join(
            '\n',
            File.ReadLines(Path.Combine(Fixture, "synthetic.yaml"))
                .Where(line => !line.StartsWith("alerts:", StringComparison.Ordinal))
        );

    private Hour End => Service.At(_history[^1].Text("time")) + 1;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task WithItsFilesGoneAndItsPathsRespelled_ItKeepsItsHistory()
    {
        var config = _folder.Write("c.yaml", Yaml.Replace("path: ", "path: ./"));

        await Service.Run(config, End, perfect: false);

        Assert.Equal(
            _history.Select(row => row.Text("precipitation_mm")),
            (await Service.Report(config, "history", "site=*")).Select(row => row.Text("precipitation_mm"))
        );
        Assert.Equal(
            _readings.Select(row => row.Text("flow_m3s")),
            (await Service.Report(config, "readings", "site=*")).Select(row => row.Text("flow_m3s"))
        );
    }

    [Fact]
    public async Task AFile_CanTakeBackARowThatItGaveBeforeTheUpgrade()
    {
        var config = _folder.Write("c.yaml", Yaml);
        var kept = _readings.Where((_, i) => i != 10).ToList();
        _folder.Write(
            "flow.csv",
            $"time,flow_m3s\n{string.Concat(kept.Select(row => $"{row.Text("start")},{row.Text("flow_m3s")}\n"))}"
        );

        await Service.Run(config, End, perfect: false);

        var stored = await Service.Report(config, "readings", "site=weir");
        Assert.Equal(kept.Select(row => row.Text("start")), stored.Select(row => row.Text("start")));
    }
}
