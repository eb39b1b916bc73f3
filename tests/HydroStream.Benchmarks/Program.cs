using HydroStream.Benchmarks;

var all = new Dictionary<string, Func<Task>>
{
    ["terrain"] = TerrainBenchmark.Run,
    ["kernel"] = KernelBenchmark.Run,
    ["cycle"] = CycleBenchmark.Run,
    ["tenfold"] = CycleBenchmark.Tenfold,
    ["reading"] = HistoryBenchmark.Reading,
    ["export"] = HistoryBenchmark.Export,
    ["schedule"] = ScheduleBenchmark.Run,
    ["rounding"] = RoundingBenchmark.Run,
    ["grib"] = GridBenchmark.Grib,
    ["grids"] = GridBenchmark.Year,
    ["readers"] = CycleBenchmark.Readers,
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
