namespace HydroStream.Tests.Support;

/// <summary>
/// A synthetic river on disk, from 2001 on. Its gauge follows a degree-day snowpack and one linear store, which is not
/// our model. Its plant makes <see cref="KwPerM3s"/> at nearly any flow.
/// </summary>
internal sealed class SnowyRiver : IDisposable
{
    public const double KwPerM3s = 9.81 * 40 * 0.8;

    private const double AreaKm2 = 86.4;

    /// <param name="years">The length of the record.</param>
    /// <param name="rainFactor">Scales each day's precipitation; NaN leaves the day out of the weather.</param>
    public SnowyRiver(int years, Func<DateTimeOffset, double>? rainFactor = null)
    {
        var climate = new SyntheticClimate(years * 365, meanC: 1);
        var weather = new List<string> { "date,precipitation_mm,temperature_c" };
        var snowMm = 0.0;
        var storeMm = 30.0;
        foreach (var (index, temperatureC) in climate.TemperatureC.Index())
        {
            var day = SyntheticClimate.Day(index).Start;
            var factor = rainFactor?.Invoke(day) ?? 1;
            var rainMm = climate.RainMm[index] * (double.IsNaN(factor) ? 1 : factor);
            if (!double.IsNaN(factor))
            {
                weather.Add($"{day:yyyy-MM-dd},{rainMm:0.0##},{temperatureC}");
            }
            var meltMm = Math.Min(snowMm, 3 * Math.Max(temperatureC, 0));
            snowMm += temperatureC < 0 ? rainMm : -meltMm;
            storeMm += temperatureC < 0 ? 0 : meltMm + 0.6 * rainMm;

            // On this area, one mm a day is one m³/s.
            FlowM3s[day] = Math.Round(0.3 + storeMm / 20, 3);
            storeMm -= storeMm / 20;
        }
        Folder.Write("weather.csv", string.Join('\n', weather) + "\n");
        var flows = FlowM3s.Select(day => $"{day.Key:yyyy-MM-dd},{day.Value}\n");
        Folder.Write("flow.csv", $"date,flow_m3s\n{string.Concat(flows)}");
        Config = Folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: b
                terrain: { area_km2: {{AreaKm2}}, latitude: 47, longitude: 9 }
                weather: [{ provider: table, path: weather.csv }]
                gauges: [{ id: weir, path: flow.csv }]
                sites:
                  - { id: mill, head_m: 40, head_loss_m: 0, generator_efficiency: 1,
                      turbines: [{ design_flow_m3s: 60, efficiency: [[0.001, 0.8], [1, 0.8]] }] }
            """
        );
    }

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public SortedDictionary<DateTimeOffset, double> FlowM3s { get; } = [];

    public double MeanM3s(int year, int month) =>
        FlowM3s.Where(day => day.Key.Year == year && day.Key.Month == month).Average(day => day.Value);

    /// <summary>Catches up to a time, and gives the plant's outlook.</summary>
    public async Task<List<CsvRow>> OutlookAt(string time, string site = "mill")
    {
        await Service.Run(Config, Service.At(time), perfect: false);
        return await Service.Report(Config, "outlook", $"site={site}");
    }

    public void Edit(string from, string to)
    {
        Assert.Contains(from, File.ReadAllText(Config));
        File.WriteAllText(Config, File.ReadAllText(Config).Replace(from, to));
    }

    public void Dispose() => Folder.Dispose();
}
