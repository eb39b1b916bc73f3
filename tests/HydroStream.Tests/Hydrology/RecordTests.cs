using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Hydrology;

public sealed class RecordTests
{
    [Theory]
    [InlineData("2 2.1 40 2.2 2.3", "..s..")]
    [InlineData("2 0 0 2.2 2.3", ".ss..")]
    [InlineData("2 2.1 40", "..s")]
    [InlineData("2 12 30 22 14 9", "......")]
    [InlineData("0 0.004 0 0.002", "....")]
    public void Spikes_AreLeapsThatComeStraightBack(string flows, string flags) =>
        Assert.Equal(flags, Flags(flows.Split(' ').Select(double.Parse)));

    [Theory]
    [InlineData(48, 1.5, 0)]
    [InlineData(60, 1.5, 59)]
    [InlineData(600, 0, 0)]
    [InlineData(600, 0.4, 0)]
    public void Sensor_IsStuck_AfterTwoDaysAtOneValue_FromWhichTheRiverMustRecede(
        int hours,
        double flow,
        int flagged
    ) => Assert.Equal(flagged, Flags([0.5, .. Enumerable.Repeat(flow, hours)]).Count(flag => flag == 'k'));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(10, 0)]
    // The storm of hour 100 is due at the gauge in hour 107, whose reading flags the 71 before it too.
    [InlineData(30, 200 - 36)]
    public void SteadyFlow_IsStuck_OnlyOnceAStormHasFailedToMoveIt(float stormMm, int flagged)
    {
        var readings = Enumerable.Range(0, 200).Select(i => new Reading(new Hour(i).Start, new Hour(i + 1).Start, 0.2));

        var screened = Screening.Flag(readings, hour => hour.Index == 100 ? stormMm : 0);

        Assert.Equal(flagged, screened.Count(reading => reading.Quality == Quality.Stuck));
    }

    [Theory]
    [InlineData(0.05, 0, "Good")]
    [InlineData(0.75, 3, "Good")]
    [InlineData(1.5, 9, "Suspect")]
    public void RatingTable_Interpolates_AndDoubtsWhatLiesAbove(double levelM, double flowM3s, string quality)
    {
        var flow = Rating.Table([new(0.1, 0), new(0.5, 1), new(1, 5)]).ToFlow(new(default, default, levelM));
        Assert.Equal((flowM3s, quality), (Math.Round(flow.Value, 9), $"{flow.Quality}"));
    }

    [Theory]
    [InlineData("Thiessen", 1590.344)]
    [InlineData("InverseDistance", 1528.374)]
    [InlineData("Kriging", 1505.123)]
    public void ArealRain_MatchesTheWorkedExamples(string method, double expectedMm)
    {
        var gauges = Csv.Reference("studies/koga_rain_gauges.csv");
        var weights = ArealRain.Weights(
            Enum.Parse<Interpolation>(method),
            gauges.ConvertAll(g => new LocalPoint(g["easting_m"] / 1000, g["northing_m"] / 1000)),
            [new LocalPoint(305, 1250)]
        )[0];
        Assert.Equal(
            expectedMm,
            gauges.Select((gauge, i) => weights[i] * gauge["mean_annual_mm"]).Sum(),
            1e-5 * expectedMm
        );
    }

    private static string Flags(IEnumerable<double> hourly) =>
        string.Concat(
            Screening
                .Flag(hourly.Select((flow, i) => new Reading(new Hour(i).Start, new Hour(i + 1).Start, flow)))
                .Select(r =>
                    r.Quality switch
                    {
                        Quality.Spike => 's',
                        Quality.Stuck => 'k',
                        _ => '.',
                    }
                )
        );
}
