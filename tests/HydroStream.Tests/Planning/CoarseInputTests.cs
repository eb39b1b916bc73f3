using HydroStream.Hydrology.Duration;
using HydroStream.Planning.Prospecting;
using HydroStream.Siting;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;

namespace HydroStream.Tests.Planning;

public sealed class CoarseInputTests
{
    [Fact]
    public void LongProfile_OfCellsLongerThanItsMargin_BeginsAtTheIntake()
    {
        var rivers = new RiverNetwork([new(0, 1, 3000, 10, 500), new(1, RiverNode.None, 0, 20, 400)]);
        var scheme = new Scheme(
            Intake: 0,
            Powerhouse: 1,
            LengthM: 3000,
            LeatM: 0,
            HeadM: 100,
            DesignM3s: 1,
            ResidualM3s: 0.1,
            PowerKw: 800,
            Connection: default
        );
        var flow = new ScaledFlowCurve(FlowCurve.Lognormal(0.2), MeanM3s: 1);
        var site = new ChosenScheme(1, scheme, scheme.DesignPlant(new SitingRules()), flow, [0, 1], null, []);

        var river = ProspectPlots.LongProfile(rivers, site).Series[0];

        Assert.Equal([new(0, 500), new(3, 400)], river.Points);
    }

    [Fact, Slow]
    public async Task DoubleMass_AsksForThreeSharedYears()
    {
        using var folder = new TempFolder();
        var flows = folder.Write("f.csv", "date,flow_m3s\n2024-05-01,1\n2024-05-02,2\n");

        var output = (await App.Run("record", flows)).Succeeded().Output;

        Assert.Contains("shares 3 years", output);
    }
}
