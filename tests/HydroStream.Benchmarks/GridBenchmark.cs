using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Benchmarks;

internal static class GridBenchmark
{
    /// <summary>Real global fields of 0.25°, reduced to 2,000 units.</summary>
    public static async Task Grib()
    {
        var footprint = new Footprint(
            [
                .. Enumerable
                    .Range(0, 10_000)
                    .Select(i => new AreaSample(i / 5, new(46 + i / 5000.0, 8 + i % 100 / 40.0), 2)),
            ],
            null
        );
        foreach (
            var name in new[] { "ecmwf-ifs.20260716.12z.24h.tp.ccsds.grib2", "gfs.20200325.t18z.pgrb2.0p25.f018.grib2" }
        )
        {
            var (bytes, values) = (
                GribFraming.Split(name, File.ReadAllBytes(Places.Data($"weather/{name}"))).First(),
                new double[1440 * 721]
            );
            var seconds = new List<(double Alone, double Reduced)>();
            for (var i = 0; i < 60; i++)
            {
                seconds.Add(
                    (
                        await Seconds(() =>
                        {
                            using var message = new GribMessage(name, bytes);
                            message.Decode("values", values);
                            return Task.CompletedTask;
                        }),
                        await Seconds(() => Task.FromResult(GribReader.Read(name, bytes, footprint)))
                    )
                );
            }
            var (alone, reduced) = (Median(seconds.Select(s => s.Alone)), Median(seconds.Select(s => s.Reduced)));
            Console.WriteLine(
                $"{name}: decoded in {1000 * alone:0.0} ms, reduced in {1000 * reduced:0.0} ms: "
                    + $"{reduced / alone:0.00} times"
            );
        }
    }

    /// <summary>
    /// 8,760 synthetic GeoTIFFs of 1 km cells, through `prospect` with an empty store, as a whole process.
    /// </summary>
    public static async Task Year()
    {
        using var folder = new TempFolder();
        var (dem, start) = (Places.Data("dems/srtm_bigtujunga30m_utm11.tif"), Service.At("2023-01-01T00:00Z"));
        var layout = new RasterLayout(40, 24, 374_000, 1000, 3_810_000, -1000, new("EPSG:32611"));
        for (var hour = 0; hour < 8760; hour++)
        {
            float[] rainMm =
            [
                .. Enumerable
                    .Range(0, 40 * 24)
                    .Select(cell => (float)Math.Max(3 * Math.Sin(hour / 31.0 + cell % 40 / 30.0) - 2.3, 0)),
            ];
            Raster.Write<float>(folder[$"rain/{(start + hour).Start:yyyyMMddHH}.tif"], layout, rainMm, 40, -9);
        }

        // A gauge where each river leaves the DEM brings all of it into the basin.
        var land = RoutedTerrain.Load(new() { Dem = [new(dem, dem)] }, _ => { });
        var mouths = Enumerable
            .Range(0, land.File.Grid.Length)
            .Where(cell => land.Drainage.AreaKm2[cell] >= 1 && land.Drainage.Flow.Downstream(cell) < 0)
            .Select(cell =>
                $"{{ id: m{cell}, provider: push, x: {land.File.CellCentre(cell).X}, "
                + $"y: {land.File.CellCentre(cell).Y}, area_km2: {land.Drainage.AreaKm2[cell]} }}"
            );
        var config = folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: tujunga
                terrain: { dem: '{{dem}}', unit_area_km2: 1 }
                weather: { provider: grids, variable: precipitation, path: 'rain/*.tif', time_from_name: yyyyMMddHH }
                gauges: [{{string.Join(", ", mouths)}}]
            """
        );
        var (seconds, mib) = await Whole(1, "dotnet", Executable, "prospect", config, "--out", folder["out"]);
        var reaches = VectorReader
            .Read(folder["out/sites.gpkg"], Crs.Wgs84, Crs.Wgs84, "q95_m3s")
            .Count(feature => feature.Value is not null);
        Console.WriteLine(
            $"a year of hourly grids to the curves of {reaches} reaches, and their schemes: "
                + $"{seconds:0.0} s and {mib:0} MiB"
        );
    }
}
