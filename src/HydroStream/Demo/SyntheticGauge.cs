using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Demo;

/// <summary>
/// A logger, or a plant's meter, on the "true" river: a model with other parameters than the service starts with.
/// </summary>
internal sealed class SyntheticGauge(
    string path,
    ReachTree tree,
    Climate climate,
    double weatherElevationM,
    Hour demoStart,
    PowerCurve? metered = null
)
{
    private const int HoursBetweenTrips = 110;
    private const int TripHours = 30;
    private const int FirstTripLeadHours = 5;

    private readonly RunoffModel _river = new(
        tree,
        [
            new()
            {
                SoilCapacityMm = 240,
                RoutingCapacityMm = 160,
                TimeBaseHours = 6,
                MeltMmPerDegreeHour = 0.14,
            },
        ],
        climate
    );

    private readonly Random _noise = new((int)tree.AreaKm2);

    public double LatestFlowM3s { get; private set; }

    public void Record(SyntheticWeather weather, HourRange hours)
    {
        var forcing = new Forcing(new(hours), new(hours), new(hours));
        var heightM = tree.Reaches[0].MeanElevationM ?? weatherElevationM;
        List<string> lines = File.Exists(path) ? [] : [metered is null ? "time,flow_m3s" : "time,power_kw"];
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            forcing.PrecipitationMm.Row(hour)[0] = (float)(
                weather[hour].PrecipitationMm * Altitude.RelativePrecipitation(heightM - weatherElevationM)
            );
            forcing.TemperatureC.Row(hour)[0] = (float)(
                weather[hour].TemperatureC + Altitude.WarmingC(weatherElevationM, heightM)
            );
            var flowM3s = _river.Step(forcing, hour)[0] * (0.99 + 0.02 * _noise.NextDouble());

            LatestFlowM3s = flowM3s;
            lines.Add($"{hour},{Reading(flowM3s, hour):0.000}");
        }
        File.AppendAllLines(path, lines);
    }

    /// <summary>Returns a logger's flow in m³/s, or a meter's power in kW.</summary>
    private double Reading(double flowM3s, Hour hour)
    {
        if (metered is null)
        {
            return flowM3s;
        }

        // The plant trips just before the demo starts, and every few days from then on.
        var hoursSinceFirstTrip = hour - demoStart + FirstTripLeadHours;
        var isTripped = hoursSinceFirstTrip >= 0 && hoursSinceFirstTrip % HoursBetweenTrips < TripHours;
        return isTripped ? 0 : metered.At(flowM3s, hour).PowerKw;
    }
}
