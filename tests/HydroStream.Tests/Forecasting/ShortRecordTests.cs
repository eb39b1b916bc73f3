using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Forecasting;

/// <summary>An owner with a little of a synthetic meter's record, and no gauge.</summary>
[Slow]
public sealed class ShortRecordTests : IDisposable
{
    private readonly Twin _twin = new(gauges: "", site: ", meter: { path: meter.csv }");

    public void Dispose() => _twin.Dispose();

    [Fact]
    public async Task TwelveBills_AreEnoughForTheService_WhichSaysWhatItDid()
    {
        var bills = Enumerable
            .Range(366, 365)
            .GroupBy(day => $"{Twin.Day(day).Start:yyyy-MM}")
            .Select(days => $"{days.Key},{days.Average(PowerKw):0.0}\n");
        _twin.Folder.Write("meter.csv", "month,power_kw\n" + string.Concat(bills));

        var set = Assert.Single(await ServeUntil(740)).Set;

        Assert.Equal(9, set.Gauges["s"].Count);
        var status = (await Service.Report(_twin.Config, "status")).Single(row => row.Text("part") == "calibration");
        Assert.Equal("ok", status.Text("state"));
        Assert.Matches(
            @"^Calibrated on 273 days of record\. Parameter set 1 is better .* on 92 days .* Forecasts now use it\.$",
            status.Text("note")
        );
    }

    [Fact]
    public async Task TheService_GoesByNewRecord_NotByTheCalendar()
    {
        WriteMeter(400, 460, PowerKw);
        Assert.Empty(await ServeUntil(600));

        WriteMeter(400, 490, PowerKw);
        Assert.Single(await ServeUntil(600));
        Assert.Single(await ServeUntil(700));

        WriteMeter(360, 490, PowerKw);
        Assert.Equal(2, (await ServeUntil(700)).Count);
    }

    [Fact]
    public async Task TheSetting_TurnsItOff()
    {
        WriteMeter(400, 600, PowerKw);
        File.AppendAllText(_twin.Config, "\nauto_calibrate: false\n");

        Assert.Empty(await ServeUntil(600));
    }

    [Fact]
    public async Task ARecordThatTheModelCannotFollow_IsNotAdopted_AndTheOwnerIsTold()
    {
        // The readings are in MW under a heading of kW.
        WriteMeter(400, 490, day => PowerKw(day) / 1000);

        var result = (await App.Run("calibrate", _twin.Config)).Succeeded();

        Assert.Equal("stored", result.Rows.Single().Text("state"));
        Assert.Contains("cannot follow the record of s", result.Errors);
    }

    private double PowerKw(int day) => Twin.PowerKw(_twin.DailyM3s[day]);

    private void WriteMeter(int firstDay, int endDay, Func<int, double> powerKw)
    {
        var days = Enumerable.Range(firstDay, endDay - firstDay);
        var rows = days.Select(day => $"{Twin.Day(day).Start:yyyy-MM-dd},{powerKw(day):0.0000}\n");
        _twin.Folder.Write("meter.csv", "date,power_kw\n" + string.Concat(rows));
    }

    /// <summary>Does what the service does by that day, and returns the stored sets.</summary>
    private async Task<List<NumberedParameterSet>> ServeUntil(int day)
    {
        await Service.Run(_twin.Config, Twin.Day(day));
        var clock = new ManualTimeProvider(Twin.Day(day).Start);
        await using var services = Cli.BuildOfflineServices(Settings.Load(_twin.Config), clock);
        var basin = services.GetRequiredService<BasinCatalog>().Find("b")!;
        ActivatorUtilities.CreateInstance<Recalibration>(services).Run(basin, CancellationToken.None);
        return services.GetRequiredService<Store>().Read("b", session => new ParameterLog(session).All());
    }
}
