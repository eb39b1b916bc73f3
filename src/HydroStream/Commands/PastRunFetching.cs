using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>What `hindcast --fetch-runs` does before it scores a basin.</summary>
internal static class PastRunFetching
{
    public static bool IsPossible(Basin basin) =>
        basin.Settings.Sources.Any(source => source is { Provider: WeatherProvider.OpenMeteo, IsForecast: true });

    public static async Task Run(
        IServiceProvider services,
        Basin basin,
        HourRange period,
        CancellationToken cancellation
    )
    {
        if (!IsPossible(basin))
        {
            throw new InputException(
                $"basin {basin.Id} has no Open-Meteo forecast to fetch past runs for. Add "
                    + "`{ provider: open-meteo, role: forecast }` under `weather:`, or leave out --fetch-runs."
            );
        }
        foreach (var source in services.GetRequiredService<Ingestor>().SourcesOf(basin).OfType<OpenMeteoForecast>())
        {
            void Report(string line) => Console.Error.WriteLine($"{basin.Id}: {source.Part}: {line}");

            await source.PastRuns.Fetch(period, Report, cancellation);
        }
    }
}
