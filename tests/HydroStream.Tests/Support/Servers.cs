using System.Net.Sockets;
using System.Text.Json.Nodes;
using Dapper;
using HydroStream.Storage.Engines;

[assembly: AssemblyFixture(typeof(HydroStream.Tests.Support.Servers))]

namespace HydroStream.Tests.Support;

/// <summary>The real servers, each started when it is first wanted, on loopback and in a temporary folder.</summary>
public sealed class Servers : IDisposable
{
    private readonly Lazy<PostgresServer> _postgres = new(() => new());
    private readonly Lazy<RabbitServer> _rabbit = new(() => new());
    private readonly Lazy<InfluxServer> _influx = new(() => new());

    internal PostgresServer Postgres => _postgres.Value;

    internal RabbitServer Rabbit => _rabbit.Value;

    internal InfluxServer Influx => _influx.Value;

    public void Dispose()
    {
        Server?[] started =
        [
            _postgres.IsValueCreated ? Postgres : null,
            _rabbit.IsValueCreated ? Rabbit : null,
            _influx.IsValueCreated ? Influx : null,
        ];
        Array.ForEach(started, server => server?.Dispose());
    }
}

internal abstract class Server : IDisposable
{
    private Running? _running;

    public int Port { get; } = App.FreePort();

    protected TempFolder Folder { get; } = new();

    protected virtual string StopSignal => "KILL";

    public void Start()
    {
        var running = _running = Launch();
        App.Until(() => running.Process.HasExited ? throw new InvalidOperationException(running.Errors) : Answers())
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>As in a crash: nothing is flushed.</summary>
    public void Stop()
    {
        if (StopSignal != "KILL" && _running is { Process.HasExited: false })
        {
            _running.Signal(StopSignal);
            _running.Process.WaitForExit();
        }
        _running?.Dispose();
    }

    public virtual void Dispose()
    {
        Stop();
        Folder.Dispose();
    }

    protected abstract Running Launch();

    protected virtual bool Answers()
    {
        try
        {
            using var client = new TcpClient("127.0.0.1", Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}

internal sealed class PostgresServer : Server
{
    private static readonly string Bin = Directory
        .GetDirectories("/usr/lib/postgresql")
        .Select(folder => $"{folder}/bin")
        .Last(bin => File.Exists($"{bin}/initdb"));

    public PostgresServer()
    {
        if (Environment.IsPrivilegedProcess)
        {
            System.Diagnostics.Process.Start("chown", ["nobody", Folder.Path]).WaitForExit();
        }

        // A language's collation, as real servers have, under which names sort otherwise than by their bytes.
        var password = Folder.Write("password", "p@ss word");
        using var init = Unprivileged(
            "initdb",
            "-D",
            Folder["data"],
            "-U",
            "hydro",
            "--pwfile",
            password,
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--locale=C",
            "--locale-provider=icu",
            "--icu-locale=en",
            "-N"
        );
        init.Finish().GetAwaiter().GetResult().Succeeded();
        Start();
    }

    protected override string StopSignal => "QUIT";

    public string NewDatabase()
    {
        var name = $"d{Guid.NewGuid():N}";
        Execute($"CREATE DATABASE {name}");
        return Url(name);
    }

    protected override Running Launch() =>
        Unprivileged(
            "postgres",
            "-D",
            Folder["data"],
            "-p",
            $"{Port}",
            "-h",
            "127.0.0.1",
            "-k",
            "",
            "-c",
            "fsync=off",
            "-c",
            "max_connections=300"
        );

    protected override bool Answers()
    {
        try
        {
            Execute("SELECT 1");
            return true;
        }
        catch (Npgsql.NpgsqlException)
        {
            return false;
        }
    }

    // PostgreSQL refuses to run as root.
    private static Running Unprivileged(string program, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? new("setpriv", ["--reuid=nobody", "--regid=nogroup", "--clear-groups", $"{Bin}/{program}", .. arguments])
            : new($"{Bin}/{program}", arguments);

    private string Url(string database) => $"postgres://hydro:p%40ss%20word@127.0.0.1:{Port}/{database}";

    private void Execute(string sql)
    {
        using var database = new PostgresDatabase(Url("postgres"));
        using var connection = database.Connect();
        connection.Execute(sql);
    }
}

internal sealed class RabbitServer : Server
{
    private const int Hosts = 8;

    private readonly int _namePort = App.FreePort(),
        _nodePort = App.FreePort();
    private readonly Running _names;
    private int _taken;

    public RabbitServer()
    {
        var hosts = Enumerable.Range(1, Hosts).Select(i => $"v{i}").ToList();
        Folder.Write(
            "definitions.json",
            System.Text.Json.JsonSerializer.Serialize(
                new
                {
                    users = new[]
                    {
                        new
                        {
                            name = "hydro",
                            password = "p@ss",
                            tags = "",
                        },
                    },
                    vhosts = hosts.Select(name => new { name }),
                    permissions = hosts.Select(vhost => new
                    {
                        user = "hydro",
                        vhost,
                        configure = ".*",
                        write = ".*",
                        read = ".*",
                    }),
                }
            )
        );
        Folder.Write(
            "rabbitmq.conf",
            $"listeners.tcp.1 = 127.0.0.1:{Port}\ndistribution.listener.interface = 127.0.0.1\n"
                + $"load_definitions = {Folder["definitions.json"]}\nlog.file = false\n"
        );
        Folder.Write("plugins", "[].");
        _names = new("epmd", ["-address", "127.0.0.1", "-port", $"{_namePort}"]);
        Start();
    }

    public string NewHost() => $"amqp://hydro:p%40ss@127.0.0.1:{Port}/v{Interlocked.Increment(ref _taken)}";

    public override void Dispose()
    {
        _names.Dispose();
        base.Dispose();
    }

    protected override Running Launch() =>
        new(
            "/usr/lib/rabbitmq/bin/rabbitmq-server",
            [],
            ("HOME", Folder.Path),
            ("RABBITMQ_NODENAME", "test@localhost"),
            ("RABBITMQ_CONFIG_FILE", Folder["rabbitmq.conf"]),
            ("RABBITMQ_MNESIA_BASE", Folder["data"]),
            ("RABBITMQ_LOG_BASE", Folder["log"]),
            ("RABBITMQ_ENABLED_PLUGINS_FILE", Folder["plugins"]),
            ("RABBITMQ_CONF_ENV_FILE", Folder["none"]),
            ("RABBITMQ_DIST_PORT", $"{_nodePort}"),
            ("ERL_EPMD_PORT", $"{_namePort}"),
            ("ERL_EPMD_ADDRESS", "127.0.0.1"),
            ("RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS", "+sbwt none +sbwtdcpu none +sbwtdio none -start_epmd false")
        );
}

internal sealed class InfluxServer : Server
{
    public InfluxServer()
    {
        Folder.Write(
            "influx.conf",
            $"""
            reporting-enabled = false
            bind-address = "127.0.0.1:{App.FreePort()}"
            [meta]
            dir = "{Folder["meta"]}"
            [data]
            dir = "{Folder["data"]}"
            wal-dir = "{Folder["wal"]}"
            query-log-enabled = false
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{Port}"
            log-enabled = false
            """
        );
        Start();
    }

    public string Yaml(string bucket) => $"influx: {{ url: 'http://127.0.0.1:{Port}', bucket: {bucket} }}";

    /// <summary>Rows by column, with a series' tags among them.</summary>
    public async Task<List<Dictionary<string, JsonNode?>>> Query(string bucket, string query)
    {
        using var reply = await App.Http.PostAsync(
            $"http://127.0.0.1:{Port}/query?db={bucket}",
            new FormUrlEncodedContent([new("q", query)])
        );
        var body = await reply.Content.ReadAsStringAsync();
        Assert.True(
            reply.IsSuccessStatusCode && JsonNode.Parse(body)!["results"]![0]!["error"] is null,
            $"{query}: {body}"
        );
        return
        [
            .. from series in JsonNode.Parse(body)!["results"]![0]!["series"]?.AsArray() ?? []
            from row in series!["values"]!.AsArray()
            select series["columns"]!
                .AsArray()
                .Zip(row!.AsArray(), (name, value) => KeyValuePair.Create($"{name}", value))
                .Concat(series["tags"]?.AsObject() ?? [])
                .ToDictionary(),
        ];
    }

    /// <summary>Every point but the health of the processes themselves.</summary>
    public async Task<List<string>> Everything(string bucket) =>
        (
            await Query(
                bucket,
                "SELECT * FROM /^(site|history|forecast|energy|energy_forecast|duration|readings|alerts)$/ GROUP BY *"
            )
        ).ConvertAll(row =>
            string.Join(' ', row.Where(cell => cell.Value is not null).Select(cell => $"{cell.Key}={cell.Value}"))
        );

    protected override Running Launch() => new("influxd", ["run", "-config", Folder["influx.conf"]]);
}
