using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>The settings from which the stages work out a basin's results.</summary>
internal static class ResultSettings
{
    /// <summary>
    /// It holds no path, address or secret and opens no file, so it is the same in every process that has the same
    /// configuration. The terrain enters by the signature that is stored with it.
    /// </summary>
    public static string Signature(Settings settings, BasinSettings basin, Catchment catchment) =>
        DocumentJson.Signature(
            settings.Timezone.Id,
            settings.ForecastHours,
            settings.DurationWindowDays,
            settings.Alerts.Select(rule => new object[] { rule.Id, rule.Sites, rule.When }),
            catchment.Signature,
            basin.Model,
            basin.Parameters,
            basin.Parameters.Select(given => given.Location.KeyLines.Keys.Order(StringComparer.Ordinal)),
            basin.AnnualPetMm,
            basin.Points.Select(point => new[] { point.Id, point.Name }),
            basin.GaugesAndMeters.Select(gauge => new object?[] { gauge.Id, gauge.Measures, gauge.StaleAfter }),
            basin.Sites.Select(site => new
            {
                Plant = site.ToPlant(settings.Timezone),
                Types = site.Turbines.Select(turbine => turbine.Type),
                site.DesignExceedancePct,
                site.Planned,
                site.MeanFlowM3s,
                site.AnnualEnergyMwh,
            }),
            basin.Sources.Select(source => new
            {
                Id = basin.SourceId(source),
                source.IsForecast,
                source.IsCalendar,
                source.IsBasinMean,
                source.IsModelled,
                source.Variables,
                source.ElevationM,
                source.StaleAfter,
            })
        );
}
