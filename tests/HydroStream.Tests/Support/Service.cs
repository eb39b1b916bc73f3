using System.Text;
using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;
using HydroStream.Reports;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Support;

/// <summary>The commands' own code in this process, for tests that run it many times.</summary>
internal static class Service
{
    public static Hour At(string time) => Hour.Containing(DateTimeOffset.Parse(time));

    public static async Task Run(string config, Hour until, bool perfect = true) =>
        Assert.Empty(
            await RunCommand.Run(
                Settings.Load(config),
                new ManualTimeProvider(until.Start),
                new RunMode(perfect, SetsTime: true),
                CancellationToken.None
            )
        );

    public static async Task<string> Export(string config, string site, Func<StationView, Table> report)
    {
        await using var services = Cli.BuildOfflineServices(Settings.Load(config));
        using var output = new MemoryStream();
        await TableWriter.WriteCsv(
            report(services.GetRequiredService<StationDirectory>().Get(site)),
            output,
            CancellationToken.None
        );
        return Encoding.UTF8.GetString(output.ToArray());
    }

    /// <summary>Any report, asked as in an address.</summary>
    public static async Task<List<CsvRow>> Report(string config, string name, string query = "")
    {
        await using var services = Cli.BuildOfflineServices(Settings.Load(config));
        using var output = new MemoryStream();
        var given = query
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .Select(pair => new GivenArgument(pair[0], pair[1..]));
        await TableWriter.WriteCsv(
            services
                .GetRequiredService<ReportCatalog>()
                .Run(ReportCatalog.All.Single(report => report.Name == name), given),
            output,
            CancellationToken.None
        );
        return Csv.Parse(Encoding.UTF8.GetString(output.ToArray()));
    }

    public static async Task<List<CsvRow>> History(string config, string site) =>
        Csv.Parse(await Export(config, site, view => StationReports.History(view, HourRange.All)));

    public static async Task<List<CsvRow>> Forecast(string config, string site) =>
        Csv.Parse(await Export(config, site, StationReports.Forecast));

    /// <summary>Every export of every site and gauge, to compare whole runs.</summary>
    public static async Task<string> Everything(string config)
    {
        var all = new StringBuilder();
        foreach (var point in Settings.Load(config).Basins.SelectMany(basin => basin.Points))
        {
            all.Append(await Export(config, point.Id, view => StationReports.History(view, HourRange.All)))
                .Append(await Export(config, point.Id, StationReports.Forecast));
            foreach (var period in "rolling all 1 2 3".Split(' '))
            {
                all.Append(await Export(config, point.Id, view => StationReports.Duration(view, period)));
            }
        }
        return all.ToString();
    }
}
