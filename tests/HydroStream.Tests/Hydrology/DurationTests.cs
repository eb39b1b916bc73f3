using CsCheck;
using HydroStream.Hydrology.Duration;

namespace HydroStream.Tests.Hydrology;

public sealed class DurationTests
{
    [Theory]
    [InlineData(0, 40)]
    [InlineData(20, 40)]
    [InlineData(30, 35)]
    [InlineData(80, 10)]
    [InlineData(100, 10)]
    public void Curve_UsesWeibullPositions(double exceedancePct, double flow) =>
        Assert.Equal(flow, SortedFlows.Of([30, 10, float.NaN, 40, 20]).At(exceedancePct), 1e-9);

    [Fact]
    public void Exceedance_CountsTheFlowItself() =>
        Assert.Equal(60, SortedFlows.Of([30, 10, 40, 20]).ExceedancePct(20));

    [Fact]
    public void Updates_EqualSortingAfresh()
    {
        var flows = Gen.Int[0, 30].Select(tenths => tenths / 10f).Array[1, 60];
        Gen.Select(flows, flows, flows, Gen.Double[0, 100])
            .Seeded("0000000000d4")
            .Sample(
                (kept, leaving, entering, pct) =>
                {
                    var updated = SortedFlows
                        .Of([.. kept, .. leaving])
                        .Without(SortedFlows.Of(leaving))
                        .With(SortedFlows.Of(entering));
                    Assert.Equal(kept.Concat(entering).Order(), updated.Values);
                    Assert.Equal(
                        updated.At(pct),
                        SortedFlows.UnionAt([SortedFlows.Of(kept), SortedFlows.Empty, SortedFlows.Of(entering)], pct)
                    );
                }
            );
    }
}
