using HydroStream.Hydrology.Power;

namespace HydroStream.Configuration;

/// <summary>Refuses a site's mean flow or annual energy that cannot be true.</summary>
internal static class KnownMeans
{
    private const double HoursPerYear = 8766;
    private const double KwhPerMwh = 1000;
    private const double LosslessKwPerM3sM = 9.81;

    /// <summary>This is a runoff of 12.6 m a year, about the rain of the wettest places on Earth.</summary>
    private const double MaxMeanM3sPerKm2 = 0.4;

    public static void CheckAgainstPlant(SiteSettings site, Plant plant)
    {
        if (site.AnnualEnergyMwh is not { } energyMwh)
        {
            return;
        }
        if (site.IsCandidate)
        {
            throw EnergyError(site, "needs a built plant. Give its turbines' `capacity_kw` or `design_flow_m3s`.");
        }
        var capacityKw = new PowerCurve(plant, _ => 1).CapacityKw;
        var mostMwh = capacityKw * HoursPerYear / KwhPerMwh;
        if (energyMwh > mostMwh)
        {
            throw EnergyError(
                site,
                $"is more than the {mostMwh:0.#} MWh that a capacity of {capacityKw:0.#} kW gives at full load "
                    + "all year. Check that it is in MWh, not kWh."
            );
        }
        if (site.MeanFlowM3s is { } meanM3s && energyMwh > LosslessMwh(meanM3s, site.HeadM))
        {
            throw EnergyError(
                site,
                $"is more than a mean flow of {meanM3s} m³/s holds at a head of {site.HeadM} m. Check all three."
            );
        }
    }

    public static void CheckAgainstArea(SiteSettings site, double areaKm2)
    {
        var mostM3s = MaxMeanM3sPerKm2 * areaKm2;
        if (site.MeanFlowM3s > mostM3s)
        {
            throw site.Location.Error(
                $"a mean flow (`mean_flow_m3s`) of {site.MeanFlowM3s} m³/s is more than {areaKm2:0.#} km² yield in "
                    + "any climate. Check that it is in m³/s, not l/s, and that the catchment is the right one.",
                "mean_flow_m3s"
            );
        }
        if (site.AnnualEnergyMwh > LosslessMwh(mostM3s, site.HeadM))
        {
            throw EnergyError(
                site,
                $"is more than {areaKm2:0.#} km² yield in any climate at a head of {site.HeadM} m. "
                    + "Check that it is in MWh, and that the catchment is the right one."
            );
        }
    }

    private static double LosslessMwh(double flowM3s, double headM) =>
        LosslessKwPerM3sM * flowM3s * headM * HoursPerYear / KwhPerMwh;

    private static InputException EnergyError(SiteSettings site, string problem) =>
        site.Location.Error(
            $"an annual energy (`annual_energy_mwh`) of {site.AnnualEnergyMwh} MWh {problem}",
            "annual_energy_mwh"
        );
}
