using System.CommandLine;
using HydroStream.Configuration;

namespace HydroStream.Commands;

/// <summary>What `init` needs to know of a plant.</summary>
internal static class InitQuestions
{
    private static readonly InitQuestion Latitude = new(
        "--lat",
        "Latitude of the intake",
        typeof(double),
        Required: true,
        value => value is >= -89.0 and <= 89.0
    );
    private static readonly InitQuestion Longitude = new(
        "--lon",
        "Longitude of the intake (west is negative)",
        typeof(double),
        Required: true,
        value => value is >= -180.0 and <= 360.0
    );
    private static readonly InitQuestion Area = Amount(
        "--area-km2",
        "Catchment area in km² (empty: found from the Copernicus DEM)",
        most: 1e7
    );
    private static readonly InitQuestion Head = new(
        "--head-m",
        "Gross head in m",
        typeof(double),
        Required: true,
        value => value is > 0.0 and <= 2500.0
    );
    private static readonly InitQuestion Turbine = new(
        "--turbine",
        "Turbine: francis, kaplan, propeller, pelton, turgo or crossflow (empty: the usual one)",
        typeof(TurbineType)
    );
    private static readonly InitQuestion DesignFlow = Amount(
        "--design-flow-m3s",
        "Its design flow in m³/s (empty: from its capacity, or sized from the river)",
        most: 1e5
    );
    private static readonly InitQuestion Capacity = Amount(
        "--capacity-kw",
        "Its capacity in kW, from the nameplate (empty: not built yet)",
        most: 1e7
    );
    private static readonly InitQuestion Energy = Amount(
        "--annual-energy-mwh",
        "What the plant makes in a usual year, in MWh",
        most: 1e9
    );
    private static readonly InitQuestion MeanFlow = Amount(
        "--mean-flow-m3s",
        "The river's long-term mean flow in m³/s, from a licence or a study",
        most: 1e6
    );

    private static readonly InitQuestion[] All =
    [
        Latitude,
        Longitude,
        Area,
        Head,
        Turbine,
        DesignFlow,
        Capacity,
        Energy,
        MeanFlow,
    ];

    public static IEnumerable<Option> Options => All.Select(question => question.Option);

    /// <summary>The site as the owner describes it. Questions are asked only if a required option is missing.</summary>
    public static SiteSettings Answer(ParseResult parsed)
    {
        var mayAsk = All.Any(question => question.Required && parsed.GetValue(question.Option) is null);
        var lat = (double?)Latitude.Answer(parsed, mayAsk);
        var lon = (double?)Longitude.Answer(parsed, mayAsk);
        var areaKm2 = (double?)Area.Answer(parsed, mayAsk);
        var headM = (double?)Head.Answer(parsed, mayAsk);
        var type = (TurbineType?)Turbine.Answer(parsed, mayAsk);
        var designM3s = (double?)DesignFlow.Answer(parsed, mayAsk);
        var capacityKw = (double?)Capacity.Answer(parsed, mayAsk && designM3s is null);
        var turbine = new TurbineSettings
        {
            Type = type,
            DesignFlowM3s = designM3s,
            CapacityKw = capacityKw,
        };
        return new SiteSettings
        {
            Id = "plant",
            Lat = lat,
            Lon = lon,
            AreaKm2 = areaKm2,
            HeadM = headM.GetValueOrDefault(),
            Turbines = type is null && designM3s is null && capacityKw is null ? [] : [turbine],
            AnnualEnergyMwh = (double?)Energy.Answer(parsed, mayAsk: false),
            MeanFlowM3s = (double?)MeanFlow.Answer(parsed, mayAsk: false),
        };
    }

    private static InitQuestion Amount(string flag, string text, double most) =>
        new(flag, text, typeof(double), IsValid: value => value is double amount && amount > 0 && amount <= most);
}
