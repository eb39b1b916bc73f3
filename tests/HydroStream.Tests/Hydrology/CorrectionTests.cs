using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Hydrology;

public sealed class CorrectionTests
{
    [Fact]
    public void KrigedScale_MatchesTheWorkedExample()
    {
        var hour = HourRange.From(new(0), 1);
        GaugeRecord Gauge(int reach, double measured, float modelled) =>
            new(reach, [new(hour, measured)], new(hour.Start, [modelled]));
        LocalPoint[] places = [new(0, 0), new(10, 0), new(0, 10), new(3, 4)];
        var scale = new KrigedScale(
            [Gauge(0, 2, 4), Gauge(1, 3, 5), Gauge(2, 8, 10)],
            reach => places[reach],
            hour,
            hour.End
        );

        Assert.Equal(3.764213, 6 * scale.Factors(3)[0], 1e-5);
        Assert.Equal(0.6, scale.Factors(1)[0], 1e-9);
    }

    [Fact]
    public void Observations_AverageFinerReadings_AndKeepCoarserOnes()
    {
        static DateTimeOffset At(int minutes) => DateTimeOffset.UnixEpoch.AddMinutes(minutes);
        Reading[] readings =
        [
            new(At(0), At(0), 1),
            new(At(15), At(15), 2),
            new(At(30), At(45), 6),
            new(At(45), At(45), double.NaN),
            new(At(60), At(1500), 7),
        ];
        Assert.Equal([new(new(new(0), new(1)), 3), new(new(new(1), new(25)), 7)], Observation.From(readings));
    }
}
