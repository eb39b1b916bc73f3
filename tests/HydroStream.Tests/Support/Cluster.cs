using Dapper;
using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Support;

/// <summary>The roles as processes of their own on the real servers, under one clock that the test sets.</summary>
internal sealed class Cluster : IDisposable
{
    private readonly TempFolder _folder;
    private readonly string _servicesYaml;
    private readonly (string, string)[] _environment;
    private readonly Dictionary<string, (Running Process, string Url)> _members = [];

    /// <param name="servers">The servers.</param>
    /// <param name="folder">Where the configuration's files are.</param>
    /// <param name="yaml">The configuration of the one-machine form.</param>
    /// <param name="now">The clock.</param>
    /// <param name="environment">More variables for every process.</param>
    public Cluster(Servers servers, TempFolder folder, string yaml, Hour now, params (string, string)[] environment)
    {
        _folder = folder;
        _environment = environment;
        _servicesYaml =
            $"store: '{servers.Postgres.NewDatabase()}'\nbus: '{servers.Rabbit.NewHost()}'\n"
            + servers.Influx.Yaml(Bucket);
        Edit(yaml);
        Settings = Settings.Load(Config);
        Store = Store.Open(Settings.StoreLocation);
        Set(now);
    }

    public string Bucket { get; } = $"b{Guid.NewGuid():N}";

    public string Config => _folder["cluster.yaml"];

    public Settings Settings { get; }

    public Store Store { get; }

    public Hour Now { get; private set; }

    public (Running Process, string Url) this[string name] => _members[name];

    /// <summary>
    /// Each row of a store that is a result, with a digest of its body. Left out are records of who did what when.
    /// </summary>
    public static List<string> Contents(Store store)
    {
        using var connection = store.Database.Connect();
        return
        [
            .. "documents series readings runs checkpoints curves outlooks forecasts"
                .Split(' ')
                .SelectMany(table =>
                    connection
                        .Query<(string Basin, string Name, long Number, byte[] Body)>(
                            $"SELECT basin, name, number, body FROM {table}"
                        )
                        .Where(row =>
                            row.Name.Split('/')[0]
                                is not (
                                    StoreKeys.Health
                                    or StoreKeys.Projection
                                    or StoreKeys.InFlight
                                    or "files"
                                    or "origin"
                                )
                        )
                        .Select(row =>
                            $"{table} {row.Basin} {row.Name} {row.Number} "
                            + (
                                row.Name.StartsWith($"{StoreKeys.Sent}/", StringComparison.Ordinal)
                                    ? ""
                                    : DocumentJson.Signature(row.Body)
                            )
                        )
                )
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// Writes each process's configuration. From the second copy, relative paths lead nowhere, as on another machine.
    /// </summary>
    public void Edit(string yaml)
    {
        _folder.Write("cluster.yaml", $"{_servicesYaml}\n{yaml}");
        _folder.Write("elsewhere/cluster.yaml", $"{_servicesYaml}\n{yaml}");
    }

    public void Set(Hour now) =>
        File.Move(_folder.Write("clock.next", $"{Now = now}"), _folder["clock"], overwrite: true);

    /// <summary>
    /// Starts roles, or starts them again after a SIGKILL. A digit after a role's name tells its processes apart.
    /// </summary>
    public Task Start(params string[] names) =>
        Task.WhenAll(
            names
                .Select(name =>
                {
                    _members.GetValueOrDefault(name).Process?.Dispose();
                    var (role, url) = (name.TrimEnd('1', '2'), $"http://127.0.0.1:{App.FreePort()}");
                    var process = App.StartAt(
                        _folder["clock"],
                        [
                            "serve",
                            role == "ingest" ? Config : _folder["elsewhere/cluster.yaml"],
                            "--role",
                            role,
                            "--urls",
                            url,
                            "--log",
                            "json",
                        ],
                        _environment
                    );
                    _members[name] = (process, url);
                    return App.Until(async () =>
                        process.Process.HasExited
                            ? throw new InvalidOperationException(process.Errors)
                            : await App.Answers($"{url}/health/ready")
                    );
                })
                .ToList()
        );

    public bool IsBusy(string stage) =>
        Settings.Basins.Any(basin => Store.Read(basin.Id, session => session.Work.Pending(stage)) is not null);

    /// <summary>Whether every stage of every basin has done all that it knows of, at the clock's hour.</summary>
    public bool IsDone() =>
        Settings.Basins.All(basin =>
            Store.Read(basin.Id, session =>
                FlowProgress.Of(session)?.AsOf == Now
                && "flow availability alerts projector".Split(' ').All(stage => session.Work.Pending(stage) is null)
                && session.Documents.ReadFolder<object>(StoreKeys.Outbox).Count
                    + session.Documents.ReadFolder<object>(StoreKeys.InFlight).Count
                    == 0
            )
        );

    /// <summary>Waits until the sources have been read as in another store, and every stage is done.</summary>
    public async Task CatchUpWith(Store other)
    {
        static bool IsInput(string row) =>
            row.Contains(" weather/") || row.StartsWith("readings", StringComparison.Ordinal);
        var wanted = Contents(other).FindAll(IsInput);
        try
        {
            await App.Until(() =>
            {
                Assert.All(_members, member => Assert.False(member.Value.Process.Process.HasExited));
                try
                {
                    return IsDone() && Contents(Store).Where(IsInput).SequenceEqual(wanted) && IsDone();
                }
                catch (Npgsql.NpgsqlException)
                {
                    return false;
                }
            });
        }
        catch (Xunit.Sdk.XunitException error)
        {
            throw new InvalidOperationException(LastWords(), error);
        }
    }

    /// <summary>The end of each process's log.</summary>
    public string LastWords() =>
        string.Concat(
            _members.Select(member =>
                $"\n{member.Key}: {string.Join('\n', member.Value.Process.Errors.Split('\n').TakeLast(6))}"
            )
        );

    public void Dispose()
    {
        _members.Values.ToList().ForEach(member => member.Process.Dispose());
        Store.Dispose();
    }
}
