using HydroStream.Commands;

namespace HydroStream.Tests.EndToEnd;

public sealed class ProgressTests
{
    [Theory]
    [InlineData(0, 5, "Work: 0 %")]
    [InlineData(0.25, 10, "Work: 25 %, about 30 s left")]
    [InlineData(0.1, 20, "Work: 10 %, about 3 min left")]
    public void TheTimeLeft_FollowsFromThePaceSoFar(double doneShare, int elapsedS, string expected) =>
        Assert.Equal(expected, ProgressDisplay.Describe("Work", doneShare, TimeSpan.FromSeconds(elapsedS)));

    [Fact]
    [Slow]
    public async Task OnATerminal_ADownloadShowsABar_WhichIsErasedBeforeOtherText()
    {
        using var folder = new TempFolder();
        var weather = new OpenMeteoServer(() => DateTimeOffset.UtcNow);
        await using var server = new FakeProvider(asked =>
        {
            Thread.Sleep(TimeSpan.FromSeconds(0.5));
            return weather.Answer(asked);
        });
        var config = folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: b
                terrain: { area_km2: 9, latitude: 47, longitude: 9 }
                weather: { provider: open-meteo, base_url: '{{server.Url}}', history_days: 1500 }
                sites: { id: mill, head_m: 20 }
            """
        );
        var command = $"dotnet '{Path.Combine(AppContext.BaseDirectory, "hydrostream.dll")}' run '{config}'";

        // `script` gives the command a terminal.
        var shown = (
            await App.Tool("env", "TERM=xterm", "script", "--quiet", "--return", "--command", command, "/dev/null")
        ).Output;

        Assert.Matches(@"\[[#-]{20}\] Fetching past weather: \d+ %, about \d+ s left\r\e\[K", shown);
        Assert.DoesNotMatch(@"\[[#-]{20}\][^\e]*\n", shown);
        Assert.Contains("a forecast of 240 h", shown);
    }
}
