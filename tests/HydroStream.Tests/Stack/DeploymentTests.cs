using System.Text.RegularExpressions;
using HydroStream.Commands;
using HydroStream.Configuration;
using YamlDotNet.RepresentationModel;

namespace HydroStream.Tests.Stack;

[Slow]
public sealed class DeploymentTests
{
    private static string Text(string path) => File.ReadAllText(Path.Combine(Places.Repository, path));

    private static IEnumerable<string> Found(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

    [Fact]
    public async Task Compose_IsValid_AndFitsTheRepository()
    {
        using var folder = new TempFolder();
        async Task<Outcome> Compose(string secrets)
        {
            using var compose = new Running(
                "docker-compose",
                ["-f", Path.Combine(Places.Repository, "docker-compose.yml"), "--env-file", secrets, "config"]
            );
            return await compose.Finish();
        }
        using var make = new Running("bash", [Path.Combine(Places.Repository, "deploy/make-env"), folder["env"]]);
        (await make.Finish()).Succeeded();
        File.AppendAllText(folder["env"], "SMTP_PASSWORD=mine\n");

        Assert.Contains("make-env", (await Compose(folder.Write("none", ""))).Errors);
        var yaml = new YamlStream();
        yaml.Load(new StringReader((await Compose(folder["env"])).Succeeded().Output));
        var services = ((YamlMappingNode)yaml.Documents[0].RootNode["services"]).Children.ToDictionary(
            pair => $"{pair.Key}",
            pair => (YamlMappingNode)pair.Value
        );
        static IEnumerable<string> List(YamlMappingNode service, string key) =>
            service.Children.TryGetValue(key, out var list) ? ((YamlSequenceNode)list).Select(item => $"{item}") : [];

        foreach (var service in services.Values)
        {
            Assert.Matches(@":\d+\.\d+", $"{service["image"]}");
            Assert.True(service.Children.ContainsKey("healthcheck"));
            Assert.All(List(service, "ports"), port => Assert.Contains("127.0.0.1", port));
            Assert.All(List(service, "volumes").Where(volume => volume[0] == '/'), volume =>
                Assert.True(Directory.Exists(volume.Split(':')[0]), volume)
            );
            Assert.Empty(
                $"{service["image"]}".StartsWith("hydrostream:", StringComparison.Ordinal)
                    ? CommandLineApp.Create(TimeProvider.System).Parse([.. List(service, "command")]).Errors
                    : []
            );
        }
        Assert.Single(services.Values, service => service.Children.ContainsKey("build"));
        Assert.DoesNotContain(services.Values, service =>
            service.Children.TryGetValue("depends_on", out var needs) && $"{needs}".Contains("demo")
        );
        Assert.Equal("mine", $"{services["alerts"]["environment"]["SMTP_PASSWORD"]}");
        Assert.Equal("", $"{services["alerts"]["environment"]["GRAFANA_PASSWORD"]}");
        var adminToken = $"{services["influxdb"]["environment"]["DOCKER_INFLUXDB_INIT_ADMIN_TOKEN"]}";
        Assert.DoesNotContain(adminToken, $"{services["grafana"]}");
        Assert.Equal(
            "alerts ingest projector web worker".Split(' '),
            services
                .Values.SelectMany(service =>
                    List(service, "command").SkipWhile(word => word != "--role").Skip(1).Take(1)
                )
                .Order()
        );
        Assert.Equal(
            Found(File.ReadAllText(folder["env"]), @"^(\w+)=[0-9a-f]{48}$").ToHashSet(),
            Found(Text("docker-compose.yml"), @"\$\{(\w+):\?").ToHashSet()
        );
        Assert.All(Found(Text("deploy/cluster/hydrostream.yaml"), @"\$\{(\w+)"), name =>
            Assert.NotNull(services["worker"]["environment"][name])
        );
        Assert.All(Found(Text("deploy/grafana/datasources/influx.yaml"), @"\$\{(\w+)"), name =>
            Assert.NotNull(services["grafana"]["environment"][name])
        );
        Assert.All(Found(Text("deploy/cluster/hydrostream.yaml"), @"(?:@|http://)(\w+)"), host =>
            Assert.Contains(host, services.Keys)
        );
        Assert.Contains(List(services["grafana"], "volumes"), volume =>
            volume.Contains(
                $"/dashboards:{Found(Text("deploy/grafana/dashboards/hydrostream.yaml"), "path: (.*)").Single()}"
            )
        );
        Assert.All(
            Found(Text("deploy/Dockerfile"), @"^COPY (?!--)(.*) \S+$").SelectMany(names => names.Split(' ')),
            name => Assert.True(Path.Exists(Path.Combine(Places.Repository, name)), name)
        );
        Assert.Empty(
            CommandLineApp
                .Create(TimeProvider.System)
                .Parse(Found(Text("deploy/hydrostream.service"), @"\.dll (.*)").Single())
                .Errors
        );
    }

    [Fact]
    public async Task MakeEnv_AddsWhatAnOlderFileLacks_AndChangesNothing()
    {
        using var folder = new TempFolder();
        var secrets = folder.Write("env", "POSTGRES_PASSWORD=first");

        await App.Tool("bash", Path.Combine(Places.Repository, "deploy/make-env"), secrets);

        Assert.Equal(["first"], Found(File.ReadAllText(secrets), "^POSTGRES_PASSWORD=(.*)$"));
        Assert.Single(Found(File.ReadAllText(secrets), "^INFLUX_READ_PASSWORD=(.+)$"));
    }

    [Fact]
    public async Task Install_PutsEverythingWhereTheUnitLooks_AndKeepsAnInstalledConfiguration()
    {
        using var folder = new TempFolder();
        using var tap = new Tap(Tap.Now, 1, _ => 1);
        folder.Write("published/hydrostream.dll", "");
        var install = Path.Combine(Places.Repository, "deploy/install");

        await App.Tool("env", $"DESTDIR={folder["root"]}", install, folder["published"], tap.Config);
        await App.Tool("env", $"DESTDIR={folder["root"]}", install, folder["published"], folder.Write("other", "x"));

        var unit = File.ReadAllText(folder["root/etc/systemd/system/hydrostream.service"]);
        var paths = Found(unit, @"[ -](/(?:opt|etc)/\S+)").ToList();
        Assert.Equal(3, paths.Count(path => File.Exists(folder[$"root{path}"])));
        Assert.Equal(
            $"/var/lib/{Found(unit, "^StateDirectory=(.*)").Single()}",
            Settings.Load(folder["root/etc/hydrostream/hydrostream.yaml"]).StoreLocation
        );
    }

    [Fact]
    public async Task ClusterConfiguration_IncludesTheDemosFiles()
    {
        using var folder = new TempFolder();
        using var demo = App.Start(["demo", "--files-only", "--out", folder["demo"]]);
        await App.Until(() =>
            File.Exists(folder["demo/hydrostream.yaml"])
            && File.ReadAllText(folder["demo/hydrostream.yaml"]).Contains("alerts:")
        );

        var settings = Settings.Load(
            folder.Write(
                "config/c.yaml",
                Regex
                    .Replace(Text("deploy/cluster/hydrostream.yaml"), @"\$\{(\w+)\}", "$1-0123456789")
                    .Replace(" /demo/", " ../demo/")
            )
        );

        Assert.Equal((true, 5, 4), (settings.StoreIsShared, settings.Basins[0].Sites.Count, settings.Alerts.Count));
        Assert.Equal(folder["demo/dem.tif"], settings.Basins[0].Terrain.Dem.Single().Full);
    }
}
