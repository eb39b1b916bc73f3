using HydroStream.Benchmarks;

var all = new Dictionary<string, Func<Task>>
{
    ["terrain"] = TerrainBenchmark.Run,
    ["kernel"] = KernelBenchmark.Run,
    ["calibrate"] = CommandBenchmark.Calibrate,
    ["sitter"] = CommandBenchmark.Sitter,
    ["rivers"] = CommandBenchmark.FirstRun,
    ["idle"] = CommandBenchmark.Idle,
    ["record"] = CommandBenchmark.Record,
    ["basins"] = CommandBenchmark.Grib,
    ["cycle"] = CommandBenchmark.BesideReleased("cycle", CycleBenchmark.Run),
    ["tenfold"] = CommandBenchmark.BesideReleased("tenfold", CycleBenchmark.Tenfold),
    ["reading"] = HistoryBenchmark.Reading,
    ["export"] = CommandBenchmark.Export,
    ["schedule"] = ScheduleBenchmark.Run,
    ["rounding"] = RoundingBenchmark.Run,
    ["grib"] = GridBenchmark.Grib,
    ["grids"] = GridBenchmark.Year,
    ["readers"] = CommandBenchmark.BesideReleased("readers", CycleBenchmark.Readers),
    ["workers"] = ClusterBenchmark.Run,
    ["year"] = YearBenchmark.Run,
};
if (args is [CycleBenchmark.ChildArgument, var config])
{
    await CycleBenchmark.Child(config);
    return 0;
}
if (args.Except(all.Keys).Any())
{
    await Console.Error.WriteLineAsync($"The benchmarks are: {string.Join(", ", all.Keys)}.");
    return 2;
}
foreach (var name in args.Length > 0 ? args : [.. all.Keys])
{
    Console.WriteLine($"## {name}");
    await all[name]();
}
return 0;
