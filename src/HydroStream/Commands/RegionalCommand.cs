using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Records;
using HydroStream.Planning.Regional;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream regional` estimates the flow duration curve of an ungauged site.</summary>
internal static class RegionalCommand
{
    private static readonly Argument<string> Input = new("GAUGES")
    {
        Description =
            "A table with id, area_km2, path and perhaps rain_mm and unit for each gauge; or a configuration.",
    };
    private static readonly OptionSet<RegionalSettings> Options = new();
    private static readonly OptionSet<ReadOptions> ReadingOptions = new();

    public static Command Create()
    {
        var command = Cli.Command(
            "regional",
            "Makes a duration curve for an ungauged place from a region's gauges, "
                + "by the method that does best on them.",
            "regional gauges.csv --area-km2 85 --out region",
            [Input, Cli.OptionalOut, .. Options.All, .. ReadingOptions.All]
        );
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(Input);
        var rivers = Cli.IsConfiguration(path)
            ? await ReadConfiguredGauges(Settings.Load(path), cancellation)
            : GaugedRiver.ReadAll(path, ReadingOptions.Read(parsed), note => Cli.Warn([note]));
        var study = new RegionalStudy(rivers, Options.Read(parsed));
        var folder = parsed.CreateOutputFolder();
        var series = Table
            .Of(study.TransferRecord().Readings)
            .Time("start", reading => reading.Start)
            .Time("end", reading => reading.End)
            .Number("flow_m3s", reading => reading.Value);
        var curves = RegionalFile.Of(study.CurvesByArea(), study.Method.ToSnakeCase());
        var siteCurve = RecordTables.Duration(study.Curve);
        if (folder is not null)
        {
            await TableWriter.ToFile(curves, Path.Combine(folder, "regional.csv"), cancellation);
            await TableWriter.ToFile(siteCurve, Path.Combine(folder, "curve.csv"), cancellation);
            await TableWriter.ToFile(series, Path.Combine(folder, "series.csv"), cancellation);
        }
        await RegionalReport.Of(study).Publish(folder, cancellation);
    }

    private static async Task<List<GaugedRiver>> ReadConfiguredGauges(Settings settings, CancellationToken cancellation)
    {
        var rivers = new List<GaugedRiver>();
        var failures = await BasinStudyRunner.ForEachBasin(
            settings,
            null,
            (services, basin) => rivers.AddRange(ReadGauges(services.GetRequiredService<Store>(), basin)),
            cancellation
        );
        return failures.Count == 0 ? rivers : throw new AggregateException(failures);
    }

    private static IEnumerable<GaugedRiver> ReadGauges(Store store, Basin basin)
    {
        foreach (var gauge in basin.Settings.Gauges)
        {
            var areaKm2 = gauge.AreaKm2 ?? basin.Station(gauge.Id).AreaKm2;
            var readings = store.Read(basin.Id, session => session.Readings.Read(gauge.Id, HourRange.All));
            yield return new GaugedRiver(gauge.Id, areaKm2, RainMm: null, readings);
        }
    }
}
