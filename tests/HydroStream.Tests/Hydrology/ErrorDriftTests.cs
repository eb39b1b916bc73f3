using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Hydrology;

public sealed class ErrorDriftTests
{
    private static readonly Hour Start = new(1000);

    [Fact]
    public void TheDrift_IsTheChangeOfTheLogRatio_OverAtLeastThreeHours()
    {
        List<Observation> readings = [Reading(0, 2), Reading(2, 9), Reading(3, 4)];

        Assert.Equal(Math.Log(2) / 3, ErrorDecay.DriftPerHour(readings, index: 2, SteadyModel()), 1e-9);
    }

    [Fact]
    public void AfterAGap_OrFromALowerBound_ThereIsNoDrift()
    {
        Assert.Equal(0, ErrorDecay.DriftPerHour([Reading(0, 2), Reading(30, 4)], index: 1, SteadyModel()));
        Assert.Equal(
            0,
            ErrorDecay.DriftPerHour(
                [Reading(0, 2), Reading(3, 4) with { IsLowerBound = true }],
                index: 1,
                SteadyModel()
            )
        );
    }

    [Fact]
    public void ADrift_StartsAtTheReading_AndAddsALimitedAmount()
    {
        var lasting = new ErrorDecay(FastShare: 0, SlowHours: 1e12) { DriftShare = 0.5, DriftHours = 4 };

        Assert.Equal(0.1, lasting.RemainingLogRatio(0.1, ageHours: 0, rise: 1, driftPerHour: 0.05), 1e-6);
        Assert.Equal(
            0.1 + 0.5 * 0.05 * 4,
            lasting.RemainingLogRatio(0.1, ageHours: 100, rise: 1, driftPerHour: 0.05),
            1e-6
        );
        Assert.Equal(0.1 + 0.4, lasting.RemainingLogRatio(0.1, ageHours: 100, rise: 1, driftPerHour: 5), 1e-6);
    }

    private static Observation Reading(int hour, double flowM3s) => new(HourRange.From(Start + hour, 1), flowM3s);

    private static HourlySeries SteadyModel()
    {
        var modelM3s = new HourlySeries(HourRange.From(Start, 48));
        Array.Fill(modelM3s.Values, 2);
        return modelM3s;
    }
}
