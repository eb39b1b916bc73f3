using System.IO.Compression;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class PackageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Tool_FromAFreshClone_RunsTheDemoAndAForecast_OutsideTheCheckout()
    {
        Assert.SkipUnless(
            Path.Exists(Path.Combine(Places.Repository, ".git")),
            "This copy of the source is no git repository."
        );
        var (clone, packages) = (_folder["clone"], _folder["packages"]);
        await App.Tool(
            "git",
            "-c",
            "safe.directory=*",
            "clone",
            "--quiet",
            new Uri(Places.Repository).AbsoluteUri,
            clone
        );
        await App.Tool(
            "dotnet",
            "pack",
            Path.Combine(clone, "src", "HydroStream"),
            "--output",
            packages,
            "--disable-build-servers",
            "-p:RunAnalyzers=false"
        );
        await App.Tool(
            "dotnet",
            "pack",
            Path.Combine(clone, "src", "HydroStream.Hydrology"),
            "--output",
            packages,
            "--disable-build-servers",
            "--no-build"
        );
        Directory.Delete(clone, recursive: true);
        await App.Tool(
            "dotnet",
            "tool",
            "install",
            "hydrostream",
            "--tool-path",
            _folder["tool"],
            "--source",
            packages
        );

        var (tool, url) = (_folder["tool/hydrostream"], $"http://127.0.0.1:{App.FreePort()}");
        using (var demo = new Running(tool, ["demo", "--out", _folder["valley"], "--urls", url]))
        {
            await App.Until(async () =>
                demo.Process.HasExited
                    ? throw new InvalidOperationException(demo.Errors)
                    : await App.Answers($"{url}/health")
            );
            Assert.Contains("<title>HydroStream", await App.Get(url));
            Assert.Contains("uPlot", await App.Get($"{url}/assets/uPlot.iife.min.js"));
        }
        var forecast = (
            await App.Tool(tool, "export", _folder["valley/hydrostream.yaml"], "forecast", "--site", "sawmill")
        ).Rows;
        Assert.True(forecast.Count > 200 && forecast.TrueForAll(hour => hour["flow_p50_m3s"] > 0));

        using var library = ZipFile.OpenRead(Directory.GetFiles(packages, "HydroStream.Hydrology.*.nupkg").Single());
        Assert.Superset(
            new HashSet<string> { "README.md", "HydroStream.Hydrology.dll", "HydroStream.Hydrology.xml" },
            library.Entries.Select(entry => entry.Name).ToHashSet()
        );
    }

    [Fact]
    public async Task TheDeb_InstallsAServiceAndItsUser_AndRunsTheDemo_WithoutDotnet()
    {
        Assert.SkipUnless(File.Exists("/usr/bin/dpkg") && Environment.IsPrivilegedProcess, "It needs dpkg, and root.");
        await App.Tool(
            "env",
            $"PACKAGE_FOLDER={_folder["packages"]}",
            Path.Combine(Places.Repository, "deploy/package")
        );
        var deb = Assert.Single(Directory.GetFiles(_folder["packages"], "*.deb"));
        Assert.Single(Directory.GetFiles(_folder["packages"], "*.tar.gz"));

        // The root is a folder with this machine's list of packages, so that dpkg checks the dependencies.
        var root = _folder["root"];
        _folder.Write("root/var/lib/dpkg/status", File.ReadAllText("/var/lib/dpkg/status"));
        _folder.Write("root/etc/passwd", "");
        _folder.Write("root/etc/group", "");
        Directory.CreateDirectory(_folder["root/var/lib/dpkg/updates"]);
        await App.Tool(
            "dpkg",
            $"--root={root}",
            "--force-script-chrootless",
            $"--log={_folder["dpkg.log"]}",
            "--install",
            deb
        );

        Assert.Matches("gdal.*eccodes", (await App.Tool("dpkg-deb", "--field", deb, "Depends")).Output);
        Assert.Contains("User=hydrostream", File.ReadAllText($"{root}/lib/systemd/system/hydrostream.service"));
        var userId = File.ReadAllText($"{root}/etc/passwd").Split(':') is ["hydrostream", _, var id, ..] ? id : null;
        Assert.Equal(userId, (await App.Tool("stat", "--format=%u", $"{root}/var/lib/hydrostream")).Output.Trim());

        var url = $"http://127.0.0.1:{App.FreePort()}";
        using var demo = new Running(
            "env",
            ["-i", "PATH=/nowhere", $"{root}/usr/bin/hydrostream", "demo", "--out", _folder["valley"], "--urls", url]
        );
        await App.Until(async () =>
            demo.Process.HasExited
                ? throw new InvalidOperationException(demo.Errors)
                : await App.Answers($"{url}/health")
        );
        Assert.True(Csv.Parse(await App.Get($"{url}/api/v1/forecast?site=sawmill&format=csv")).Count > 200);
        Assert.Contains($"{root}/usr/lib/hydrostream/libcoreclr.so", File.ReadAllText($"/proc/{demo.Process.Id}/maps"));
    }

    [Theory]
    [InlineData("HYDROSTREAM_GDAL", "dem.tif", "gdal")]
    [InlineData("HYDROSTREAM_ECCODES", "rain.grib2", "eccodes")]
    public async Task MissingLibrary_IsNamedWithItsInstallCommand(string setting, string file, string package)
    {
        using var brook = new Brook();
        File.WriteAllBytes(brook.Folder["rain.grib2"], SyntheticGrib.Rain(DateTimeOffset.UnixEpoch, 0, 6, 2).Bytes());
        using var running = App.Start(
            file == "dem.tif"
                ? ["terrain", brook.Folder[file], "--out", _folder.Path]
                : ["read", "weather", brook.Folder[file], "--at", "47,-1"],
            (setting, _folder["absent.so"])
        );

        var outcome = await running.Finish();

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(
            $@"^error: The {package} library was not found.*`[\w -]+ install [\w -]*{package}[\w-]*`.*\s*$",
            outcome.Errors
        );
    }
}
