namespace HydroStream.Tests.Feeds;

public sealed class FloatGaugingTests
{
    private const string Rain = "{ provider: table, path: rain.csv }";
    private const string Gauge = "{ id: g, path: g.csv, unit: cm/s }";

    private static readonly Hour Now = Service.At("2024-06-01T00:00Z");

    [Fact]
    public async Task TheUnitOfVelocity_MayBeChosen()
    {
        using var feed = new Feed(Rain, Gauge);
        feed.Folder.Write("g.csv", "date,velocity,section\n2024-05-01,150,4\n2024-05-09,50,2\n");
        await feed.Pull(Now);

        Assert.Equal([4.8, 0.8], feed.Readings().Select(reading => Math.Round(reading.Value, 6)));
    }

    [Fact]
    public async Task AUnitOfVelocity_IsRefusedForFlows()
    {
        using var feed = new Feed(Rain, Gauge);
        feed.Folder.Write("g.csv", "date,flow\n2024-05-01,150\n2024-05-02,50\n");
        await feed.Pull(Now);

        Assert.Empty(feed.Readings());
        Assert.Contains("these data are flows", feed.Status("gauge/g", Now).Problem);
    }
}
