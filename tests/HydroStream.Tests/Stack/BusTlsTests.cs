namespace HydroStream.Tests.Stack;

[Slow]
public sealed class BusTlsTests(Servers servers)
{
    private const string OtherName = "other.example";

    [Fact]
    public async Task ACertificateForAnotherName_IsRefused_AndOneForTheHostIsTaken()
    {
        using var proxy = new TlsProxy(servers.Rabbit.Port);
        var address = servers
            .Rabbit.NewHost()
            .Replace("amqp://", "amqps://")
            .Replace($"127.0.0.1:{servers.Rabbit.Port}", $"localhost:{proxy.Port}");
        using var tap = new Tap(Tap.Now - 50, 100, _ => 1, $"bus: '{address}'");
        var issuerFile = tap.Folder.Write("issuer.pem", proxy.IssuerPem);
        async Task<Outcome> Run()
        {
            using var running = App.Start(["run", tap.Config], ("SSL_CERT_FILE", issuerFile));
            return await running.Finish();
        }

        // The first connection of a run checks that the broker is there.
        proxy.NextNames.Enqueue(OtherName);
        var refused = await Run();
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("must be made out to localhost", refused.Errors);

        // The second is the bus's own, which tries again after a refusal.
        proxy.NextNames.Enqueue("localhost");
        proxy.NextNames.Enqueue(OtherName);
        (await Run()).Succeeded();

        Assert.Equal(2, proxy.Connections.Count(connection => connection.Name == OtherName));
        Assert.All(proxy.Connections, connection => Assert.Equal(connection.Name != OtherName, connection.WasTrusted));
    }
}
