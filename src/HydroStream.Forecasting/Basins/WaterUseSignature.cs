using HydroStream.Configuration;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Forecasting.Basins;

/// <summary>Signs the settings by which ponds and diversions change what a basin's flows and readings mean.</summary>
internal static class WaterUseSignature
{
    /// <summary>
    /// A basin that has neither keeps the signature as it is, so that an upgrade works nothing out again.
    /// </summary>
    public static string Extend(string signature, BasinSettings basin, DateTimeZone zone)
    {
        var ponds = basin
            .Sites.Where(site => site is { PondM3: > 0, Meter: not null })
            .Select(site => new object?[] { site.Id, site.PondM3, site.PondLevel?.EmptyM, site.PondLevel?.FullM })
            .ToList();
        var diversions = basin.Diversions.Select(diversion => Describe(diversion, basin, zone)).ToList();
        return ponds.Count + diversions.Count == 0
            ? signature
            : DocumentJson.Signature(signature, ponds, diversions, zone.Id);
    }

    /// <summary>Outages are left out, because each new one would otherwise cost the calibration.</summary>
    private static object?[] Describe(DiversionSettings diversion, BasinSettings basin, DateTimeZone zone) =>
        [
            basin.DiversionId(diversion),
            diversion.From?.Id,
            basin.ReturnId(diversion),
            diversion.FlowM3s,
            diversion.Share,
            diversion.LeaveM3s,
            diversion.Path is not null,
            diversion.IsThroughPlant
                ? basin.Sites.First(site => site.Id == diversion.From?.Id).ToPlant(zone) with
                {
                    Outages = [],
                }
                : null,
        ];
}
