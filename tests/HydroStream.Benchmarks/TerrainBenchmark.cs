using HydroStream.Feeds.Gdal;
using MathNet.Numerics.Distributions;

namespace HydroStream.Benchmarks;

internal static class TerrainBenchmark
{
    public static async Task Run()
    {
        using var folder = new TempFolder();
        async Task<Usage> Ours(string name, int width, int height)
        {
            await App.Tool(
                "gdalwarp",
                "-q",
                "-r",
                "cubic",
                "-ot",
                "Float32",
                "-ts",
                $"{width}",
                $"{height}",
                Places.Data("dems/srtm_bigtujunga30m_utm11.tif"),
                folder[$"smooth-{name}"]
            );
            var (dem, random) = (TerrainFile.ReadDem(folder[$"smooth-{name}"], null), new Random(1));
            dem.Write(folder[name], Array.ConvertAll(dem.Values, m => m + (float)Normal.Sample(random, 0, 0.1)), -9999);
            return await Whole(
                5,
                "dotnet",
                Executable,
                "terrain",
                folder[name],
                "--only",
                "area",
                "--out",
                folder["out"]
            );
        }
        var (large, small) = (await Ours("large.tif", 6820, 3666), await Ours("small.tif", 2157, 1159));

        // GRASS is timed on r.watershed alone, with its import done and no export.
        await App.Tool(
            "grass",
            "-c",
            folder["large.tif"],
            folder["grass"],
            "--exec",
            "r.in.gdal",
            $"input={folder["large.tif"]}",
            "output=dem"
        );
        var timed = await App.Tool(
            "grass",
            Path.Combine(folder["grass"], "PERMANENT"),
            "--exec",
            "/usr/bin/time",
            "-f",
            "%e seconds",
            "r.watershed",
            "-s",
            "-a",
            "elevation=dem",
            "accumulation=area",
            "--quiet"
        );
        var grassS = double.Parse(
            System.Text.RegularExpressions.Regex.Match(timed.Errors, @"([\d.]+) seconds").Groups[1].Value
        );
        Console.WriteLine(
            $"25 million cells: {large.Seconds:0.00} s and {large.MiB:0} MiB; GRASS {grassS:0.0} s, "
                + $"so {grassS / large.Seconds:0.0} times its speed"
        );
        Console.WriteLine(
            $"2.5 million cells: {small.Seconds:0.00} s; the larger takes {large.Seconds / small.Seconds:0.0} "
                + "times as long"
        );
    }
}
