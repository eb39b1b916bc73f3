using HydroStream.Configuration;
using HydroStream.Hydrology.Power;

namespace HydroStream.FirstUse;

/// <summary>Holds an owner's figures against each other and against the catchment.</summary>
internal static class PlantChecks
{
    /// <summary>A DEM's height of a river can be out by this much.</summary>
    private const double HeightErrorM = 4;

    /// <summary>This is twice the mean flow of a catchment with nearly 10 m of runoff a year.</summary>
    private const double MaxDesignM3sPerKm2 = 0.6;

    private const double HighDesignM3sPerKm2 = 0.15;
    private const double LowDesignM3sPerKm2 = 0.0001;

    /// <summary>Below this share of full load over the year, an energy is likely to be in the wrong unit.</summary>
    private const double LowCapacityFactor = 0.02;

    private const double MwhPerKwYear = 8.766;

    public static void RequirePossibleHead(double headM, FoundCatchment catchment)
    {
        if (headM > catchment.IntakeHeightM - catchment.BaseLevelM + HeightErrorM)
        {
            throw new InputException(
                $"a head (--head-m) of {headM} m is impossible: the intake lies only {catchment.IntakeHeightM:0} m "
                    + "above the sea. Check that the head is in metres, and that the position is the intake's, "
                    + "not the powerhouse's."
            );
        }
    }

    /// <summary>
    /// Refuses a plant that no river of this area could fill, and returns warnings of an unlikely one.
    /// </summary>
    public static List<string> CheckSize(SiteSettings site, Plant plant, double areaKm2)
    {
        if (site.IsCandidate)
        {
            return [];
        }
        var capacityKw = new PowerCurve(plant, _ => 1).CapacityKw;
        var designM3sPerKm2 = plant.RatedFlowM3s / areaKm2;
        var need =
            $"a capacity of {capacityKw:0.##} kW at a head of {site.HeadM} m takes {plant.RatedFlowM3s:0.####} m³/s";
        var cure = "Check that the capacity is in kW and the head in m, and that the catchment is the right one.";

        // An area and a design flow that are both given are taken on trust, since water may be brought in.
        if (designM3sPerKm2 > MaxDesignM3sPerKm2 && site.Turbines[0].CapacityKw is not null)
        {
            throw new InputException($"{need}, which is impossible from {areaKm2:0.#} km². {cure}");
        }
        List<string> warnings = [];
        if (designM3sPerKm2 is > HighDesignM3sPerKm2 or < LowDesignM3sPerKm2)
        {
            var amount = designM3sPerKm2 > HighDesignM3sPerKm2 ? "much" : "little";
            warnings.Add($"{need}, which is very {amount} for {areaKm2:0.#} km². {cure}");
        }
        if (site.AnnualEnergyMwh < LowCapacityFactor * capacityKw * MwhPerKwYear)
        {
            warnings.Add($"{site.AnnualEnergyMwh} MWh a year is very little for {capacityKw:0.#} kW. Is it in MWh?");
        }
        return warnings;
    }

    /// <summary>Refuses a meter that reads far more than the plant can make.</summary>
    public static void RequireMeterWithinCapacity(MeterRecord meter, Plant plant)
    {
        const double MaxOverload = 2;
        var capacityKw = new PowerCurve(plant, _ => 1).CapacityKw;
        if (meter.FullLoadKw > MaxOverload * capacityKw)
        {
            throw new InputException(
                $"the meter often reads about {meter.FullLoadKw:0.#} kW, which is impossible with a capacity of "
                    + $"{capacityKw:0.##} kW. Check that the capacity is in kW, and the unit in the meter's heading."
            );
        }
    }
}
