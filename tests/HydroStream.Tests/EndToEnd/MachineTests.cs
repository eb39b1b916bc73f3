namespace HydroStream.Tests.EndToEnd;

/// <summary>Results depend on neither the processor's vectors nor its cores.</summary>
[Slow]
public sealed class MachineTests
{
    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    [InlineData("DOTNET_EnableAVX512")]
    public async Task KernelsAndTerrain_MatchTheirReferences_WithNarrowerVectorsOrNone(string feature)
    {
        using var tests = new Running(
            "dotnet",
            [
                typeof(MachineTests).Assembly.Location,
                "-noColor",
                "-class",
                "*RunoffTests",
                "-class",
                "*TerrainTests",
                "-class",
                "*Hydrology.SkillTests",
            ],
            (feature, "0")
        );

        var outcome = await tests.Finish();

        Assert.Matches(@"Total: [1-9]\d+, Errors: 0, Failed: 0, Skipped: 0", outcome.Output);
    }

    [Fact]
    public async Task OneCoreAndSeven_ExportTheSame()
    {
        static async Task<string> With(int cores)
        {
            using var brook = new Brook().WithAllRain();
            var members = Enumerable
                .Range(0, 5)
                .SelectMany(member =>
                    Enumerable
                        .Range(0, 4)
                        .SelectMany(step =>
                            (
                                SyntheticGrib.Rain(Brook.Day(60), 6 * step, 6 * step + 6, 1 + member * step) with
                                {
                                    Member = member,
                                    WestDeg = 8,
                                }
                            ).Bytes()
                        )
                );
            File.WriteAllBytes(brook.Folder["run.grib2"], [.. members]);
            brook.Edit(
                "{ provider: table, path: air.csv }",
                "{ provider: table, path: air.csv }\n      - { provider: grids, role: forecast, path: run.grib2 }"
            );
            using var run = App.Start(
                ["run", brook.Config, "--until", $"{Brook.Day(60):yyyy-MM-dd}"],
                ("DOTNET_PROCESSOR_COUNT", $"{cores}")
            );
            Assert.Contains("a forecast of 24 h", (await run.Finish()).Succeeded().Errors);
            return await Service.Everything(brook.Config);
        }

        Assert.Equal(await With(1), await With(7));
    }
}
