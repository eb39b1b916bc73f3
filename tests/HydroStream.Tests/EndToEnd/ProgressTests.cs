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
        var dem = new DemServer(47.5, 9.4);
        await using var mirror = new FakeProvider(asked =>
        {
            Thread.Sleep(TimeSpan.FromSeconds(1.5));
            return dem.Answer(asked);
        });
        var program = Path.Combine(AppContext.BaseDirectory, "hydrostream.dll");
        var command =
            $"dotnet '{program}' init '{folder["p.yaml"]}' --lat 47.5 --lon 9.4 --head-m 30 --dem-url {mirror.Url}";

        // `script` gives the command a terminal.
        var shown = (
            await App.Tool("env", "TERM=xterm", "script", "--quiet", "--return", "--command", command, "/dev/null")
        ).Output;

        Assert.Matches(@"\[[#-]{20}\] Fetching the terrain: 0 %\r\e\[K", shown);
        Assert.DoesNotMatch(@"\[[#-]{20}\][^\e]*\n", shown);
        Assert.Contains("Wrote", shown);
    }
}
