using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HydroStream.Tests.Support;

/// <summary>Puts TLS in front of a server on loopback, with certificates from an issuer of its own.</summary>
internal sealed class TlsProxy : IDisposable
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ECDsa _issuerKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly X509Certificate2 _issuer;
    private readonly int _serverPort;

    public TlsProxy(int serverPort)
    {
        _serverPort = serverPort;
        var request = new CertificateRequest("CN=Test issuer", _issuerKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _issuer = request.CreateSelfSigned(Now.AddDays(-2), Now.AddDays(2));
        _listener.Start();
        _ = Task.Run(Accept);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public string IssuerPem => _issuer.ExportCertificatePem();

    /// <summary>The names on the next connections' certificates. When it is empty, the name is localhost.</summary>
    public ConcurrentQueue<string> NextNames { get; } = new();

    /// <summary>For each connection, its certificate's name and whether the client went on to send anything.</summary>
    public ConcurrentQueue<(string Name, bool WasTrusted)> Connections { get; } = new();

    public void Dispose()
    {
        _listener.Dispose();
        _issuer.Dispose();
        _issuerKey.Dispose();
    }

    private async Task Accept()
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync();
            _ = Serve(client, NextNames.TryDequeue(out var name) ? name : "localhost");
        }
    }

    private async Task Serve(TcpClient client, string name)
    {
        await using var tls = new SslStream(client.GetStream());
        var greeting = await ReadGreeting(tls, name);
        Connections.Enqueue((name, greeting.Length > 0));
        if (greeting.Length == 0)
        {
            return;
        }
        using var server = new TcpClient("127.0.0.1", _serverPort);
        var plain = server.GetStream();
        await plain.WriteAsync(greeting);
        await Task.WhenAny(tls.CopyToAsync(plain), plain.CopyToAsync(tls));
    }

    private async Task<byte[]> ReadGreeting(SslStream tls, string name)
    {
        try
        {
            await tls.AuthenticateAsServerAsync(Issue(name));
            var buffer = new byte[8];
            return buffer[..await tls.ReadAsync(buffer)];
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return [];
        }
    }

    private X509Certificate2 Issue(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());
        using var issued = request.Create(_issuer, Now.AddDays(-1), Now.AddDays(1), Guid.NewGuid().ToByteArray());
        return issued.CopyWithPrivateKey(key);
    }
}
