using System.Text.Json.Nodes;

namespace HydroStream.Tests.Stack;

/// <summary>A cluster under seeded faults, in step with the same basins undisturbed on one machine.</summary>
[Collection(nameof(Cluster))]
[Slow]
public sealed class FaultTests : IDisposable
{
    // It has its own servers, since it restarts them.
    private readonly Servers _servers = new();

    public void Dispose() => _servers.Dispose();

    [Fact]
    public Task EachFaultOnce_LosesNothing() => Run(seed: 6, Enum.GetValues<ClusterFault>().Length, faultsAtOnce: 2);

    /// <summary>`tests/faults` runs this.</summary>
    [Fact(Explicit = true)]
    public Task ManyFaults_LoseNothing() =>
        Run(
            Setting("HYDROSTREAM_FAULT_SEED", 1),
            Setting("HYDROSTREAM_FAULTS", 300),
            Setting("HYDROSTREAM_FAULTS_AT_ONCE", 6)
        );

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : usual;

    /// <summary>Deals the kinds of fault, each equally often, into rounds in which no kind strikes twice.</summary>
    private static List<HashSet<ClusterFault>> Deal(Random random, int count, int faultsAtOnce)
    {
        var kinds = Enum.GetValues<ClusterFault>();
        var faults = Enumerable.Range(0, count).Select(i => kinds[i % kinds.Length]).ToArray();
        random.Shuffle(faults);

        var rounds = new List<HashSet<ClusterFault>>();
        foreach (var fault in faults)
        {
            var excluded = NotBeside(fault);
            if (rounds.Find(round => round.Count < faultsAtOnce && !round.Overlaps(excluded)) is { } open)
            {
                open.Add(fault);
            }
            else
            {
                rounds.Add([fault]);
            }
        }
        return rounds;
    }

    /// <summary>The faults that cannot share a round with one.</summary>
    private static ClusterFault[] NotBeside(ClusterFault fault) =>
        fault switch
        {
            // Each of these two decides what changes in its round.
            ClusterFault.ProviderOutage or ClusterFault.ConfigurationEdit =>
            [
                ClusterFault.ProviderOutage,
                ClusterFault.ConfigurationEdit,
            ],

            // A crash can lose a queue's binding until its role is back, and then there are no messages to meddle with.
            ClusterFault.RabbitMqCrash => [fault, ClusterFault.QueuePurged, ClusterFault.MessagesRepeated],
            ClusterFault.QueuePurged or ClusterFault.MessagesRepeated => [fault, ClusterFault.RabbitMqCrash],
            _ => [fault],
        };

    private async Task Run(int seed, int count, int faultsAtOnce)
    {
        var random = new Random(seed);
        var rounds = Deal(random, count, faultsAtOnce);
        await using var drill = new FaultDrill(_servers, random, rounds.Count);
        await drill.Start();

        var survived = 0;
        foreach (var round in rounds)
        {
            await drill.Round(round);
            survived += round.Count;
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"seed {seed}, {survived} faults: equal after {string.Join(", ", round)}, "
                    + $"with {drill.Messages.Count} messages"
            );
        }
        Assert.Contains("ended", drill.Messages.Select(body => $"{JsonNode.Parse(body)!["step"]}"));
    }
}
