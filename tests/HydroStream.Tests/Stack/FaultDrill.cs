using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Retention;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Stack;

/// <summary>
/// Changes one input in each round: first for a calm run on one machine, and then for a cluster that is struck by
/// faults while it works on the change. The store, InfluxDB and the messages sent must come out the same.
/// </summary>
internal sealed class FaultDrill : IAsyncDisposable
{
    private const int HoursPerStep = 48;
    private const string CalmBucket = "calm";

    private readonly Servers _servers;
    private readonly Random _random;
    private readonly DrillInput _input;
    private readonly TempFolder _calmFolder = new();
    private readonly TempFolder _clusterFolder = new();
    private readonly FakeProvider _receiver = new(_ => []);
    private readonly FakeProvider _gauges;
    private readonly Cluster _cluster;
    private readonly Store _calm;
    private readonly HashSet<string> _calmMessages = [];
    private string[] _flowForCluster;
    private int _ordinaryRounds;

    public FaultDrill(Servers servers, Random random, int rounds)
    {
        _servers = servers;
        _random = random;
        _input = new DrillInput(random, hours: 1100 + rounds * HoursPerStep);
        _input.ReviseRain();
        _input.ReviseFlow();
        _flowForCluster = _input.Flow;
        _gauges = new FakeProvider(asked =>
        {
            var tables = asked["for"] == "calm" ? _input.Flow : _flowForCluster;
            return FakeProvider.Text(tables[int.Parse(asked.Path.Trim('/'))]);
        });
        WriteRain(_clusterFolder);
        _cluster = new Cluster(servers, _clusterFolder, Yaml("cluster"), _input.Now);
        _calm = Store.Open(_calmFolder["data"]);
    }

    /// <summary>The bodies of the messages that the cluster has sent.</summary>
    public HashSet<string> Messages { get; } = [];

    public async Task Start()
    {
        // The cluster begins from a backup of the calm run, because the order of its first pulls is not fixed.
        await RunCalmly();
        Messages.UnionWith(_calmMessages);
        (await App.Run("backup", _calmFolder["c.yaml"], _calmFolder["moved.db"])).Succeeded();
        (await App.Run("restore", _cluster.Config, _calmFolder["moved.db"])).Succeeded();
        await _cluster.Start("ingest", "worker1", "worker2", "projector", "alerts", "web");
        await AssertEqualResults();
        FaultInjector.PrepareDisk(_cluster);
    }

    public async Task Round(HashSet<ClusterFault> faults)
    {
        var tellCluster = ChangeInput(faults);
        await RunCalmly();

        var injector = new FaultInjector(_servers, _cluster, _gauges, faults, _random);
        await injector.BeforeTheChange();
        tellCluster();
        await injector.Strike();
        await injector.Recover();
        await AssertEqualResults();
    }

    public async ValueTask DisposeAsync()
    {
        _cluster.Dispose();
        _calm.Dispose();
        await _gauges.DisposeAsync();
        await _receiver.DisposeAsync();
        _calmFolder.Dispose();
        _clusterFolder.Dispose();
    }

    /// <summary>
    /// Only one input changes at a time, since each order of two changes would issue other forecasts.
    /// </summary>
    /// <returns>What makes the change known to the cluster.</returns>
    private Action ChangeInput(HashSet<ClusterFault> faults)
    {
        if (faults.Contains(ClusterFault.ConfigurationEdit))
        {
            _input.EditConfiguration();
            return () => _cluster.Edit(Yaml("cluster"));
        }
        if (faults.Contains(ClusterFault.ProviderOutage))
        {
            _input.ReviseFlow();
            return () => _flowForCluster = _input.Flow;
        }
        _ordinaryRounds++;
        if (_ordinaryRounds % 3 == 0)
        {
            _input.ReviseRain();
            return () => WriteRain(_clusterFolder);
        }
        _input.Now += HoursPerStep;
        return () => _cluster.Set(_input.Now);
    }

    private string Yaml(string reader) => _input.Yaml(_receiver.Url, basin => $"{_gauges.Url}/{basin}?for={reader}");

    private void WriteRain(TempFolder folder)
    {
        foreach (var (basin, table) in _input.Rain.Index())
        {
            File.Move(folder.Write("next", table), folder[$"rain{basin}.csv"], overwrite: true);
        }
    }

    private async Task RunCalmly()
    {
        Assert.Empty(_receiver.Requests.Select(request => request.Body).Except(Messages));
        _receiver.Requests.Clear();
        _gauges.Requests.Clear();
        WriteRain(_calmFolder);
        var config = _calmFolder.Write("c.yaml", $"{_servers.Influx.Yaml(CalmBucket)}\n{Yaml("calm")}");
        await Service.Run(config, _input.Now, perfect: false);
        _calmMessages.UnionWith(_receiver.Requests.Select(request => request.Body));
        _receiver.Requests.Clear();
    }

    /// <summary>
    /// The cluster notices a change in its own time, so it has until the tests' usual limit to agree.
    /// </summary>
    private async Task AssertEqualResults()
    {
        var rows = Cluster.Contents(_calm);
        await AssertBecomes(rows, () => Task.FromResult(ThinnedContents()));
        await AssertBecomes(await _servers.Influx.Everything(CalmBucket), () =>
            _servers.Influx.Everything(_cluster.Bucket)
        );
        Messages.UnionWith(_receiver.Requests.Select(request => request.Body));
        Assert.Equal(_calmMessages.Order(), Messages.Order());
    }

    private async Task AssertBecomes(List<string> expected, Func<Task<List<string>>> read)
    {
        List<string> actual = [];
        try
        {
            await App.Until(async () =>
            {
                await Task.Delay(250);
                actual = _cluster.IsDone() ? await read() : actual;
                return actual.SequenceEqual(expected);
            });
        }
        catch (Xunit.Sdk.XunitException)
        {
            actual = await read();
            Assert.Fail(
                $"""
                The cluster is {(_cluster.IsDone() ? "done" : "not done")}.
                Missing: {string.Join("\n", expected.Except(actual).Take(8))}
                Surplus: {string.Join("\n", actual.Except(expected).Take(8))}
                {_cluster.LastWords()}
                """
            );
        }
    }

    /// <summary>A run thins the store as it ends, and the service only every few hours.</summary>
    private List<string> ThinnedContents()
    {
        foreach (var basin in _cluster.Settings.Basins)
        {
            var catchment = _cluster.Store.Read(basin.Id, session =>
                session.Documents.Get<Catchment>(StoreKeys.Catchment)
            );
            new StoreRetention(_cluster.Store).Run(new Basin(_cluster.Settings, basin, catchment!));
        }
        return Cluster.Contents(_cluster.Store);
    }
}
