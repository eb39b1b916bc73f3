using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Fetches a run for each past day on which an Open-Meteo source stored none, so that it can be scored.
/// </summary>
internal sealed class OpenMeteoPastRuns(
    SourceContext context,
    WeatherSource source,
    OpenMeteoClient client,
    IReadOnlyList<string> chosenModels
)
{
    /// <summary>ECMWF's model has by far the longest archive.</summary>
    private const string DefaultModel = "ecmwf_ifs";

    /// <summary>A global run is out 4 to 6 hours after its start.</summary>
    private const int DelayHours = 6;

    /// <summary>A hindcast looks ten days ahead from the hour at which a run is out.</summary>
    private const int ForecastDays = 11;

    private const int RunsPerProgressReport = 50;

    private static readonly DateTimeOffset FirstRunOfDefaultModel = new(2024, 3, 14, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset FirstRunOfOtherModels = new(2026, 4, 2, 0, 0, 0, TimeSpan.Zero);

    private readonly IReadOnlyList<string> _models = chosenModels.Count > 0 ? chosenModels : [DefaultModel];

    private Hour FirstRun =>
        Hour.Containing(_models is [DefaultModel] ? FirstRunOfDefaultModel : FirstRunOfOtherModels);

    private string ArchiveBegins =>
        $"Open-Meteo's past runs of {string.Join(", ", _models)} begin on {FirstRun.Start:yyyy-MM-dd}";

    /// <summary>Each run is stored as it comes, so a later call goes on where this one was cut short.</summary>
    public async Task Fetch(HourRange period, Action<string> report, CancellationToken cancellation)
    {
        var days = DaysOf(period, report);
        var wanted = WithoutStored(days);

        // The share of the quota that is kept for forecasts is spared, as it is by the archive's older years.
        var request = new OpenMeteoRequest(OpenMeteoService.PastRuns, source.Timing.Every, WaitsForQuota: true)
        {
            YearsBack = 1,
        };
        var fetched = 0;
        var missing = 0;
        try
        {
            foreach (var start in wanted)
            {
                if (!Store(start, await client.FetchRun(request, _models, start, ForecastDays, cancellation)))
                {
                    missing++;
                }
                else if (++fetched % RunsPerProgressReport == 0)
                {
                    report($"past runs fetched up to {start}");
                }
            }
        }
        catch (ProviderException failure)
        {
            var left = wanted.Count - fetched - missing;
            report($"{left} past runs are still to fetch; use --fetch-runs again later. {failure.Message}");
        }
        report(
            $"past runs of {days.Count} days: {fetched} fetched, {days.Count - wanted.Count} already stored, "
                + $"{missing} missing from Open-Meteo's archive"
        );
    }

    private static Hour Midnight(Hour hour) => hour - hour.PlaceIn(Hour.PerDay);

    /// <summary>The starts of the daily runs that a forecast within the period could have used.</summary>
    private List<Hour> DaysOf(HourRange period, Action<string> report)
    {
        if (period.End <= FirstRun + DelayHours)
        {
            throw new InputException(
                $"basin {source.Basin.Id}: {ArchiveBegins}, after this period. "
                    + "Choose a later one, or leave out --fetch-runs."
            );
        }
        if (period.Start < FirstRun)
        {
            report($"{ArchiveBegins}, so earlier days have none");
        }
        var end = Hour.Min(period.End, context.Clock.CurrentHour());
        var days = new List<Hour>();
        var first = Hour.Max(Midnight(period.Start - DelayHours), FirstRun);
        for (var start = first; start + DelayHours < end; start += Hour.PerDay)
        {
            days.Add(start);
        }
        return days;
    }

    private List<Hour> WithoutStored(List<Hour> days)
    {
        var name = StoreKeys.Weather(source.Id, source.Weather.Variables[0]);
        var stored = context.Store.Read(source.Basin.Id, session => session.Runs.Starts(name, HourRange.All));
        return [.. days.Except(stored.Select(Midnight))];
    }

    /// <summary>
    /// Like a live run of this source, it is filed under the hour at which it could have been fetched.
    /// </summary>
    /// <returns>Whether the fields hold a forecast.</returns>
    private bool Store(Hour start, List<WeatherField> fields)
    {
        var published = start + DelayHours;
        var variables = fields
            .Where(field => field.Start >= published.Start && !field.IsGap)
            .Where(field => source.Weather.Variables.Contains(field.Variable))
            .GroupBy(field => field.Variable)
            .ToDictionary(variable => variable.Key, variable => HourlyWeather.Resample([.. variable]));
        if (!variables.ContainsKey(source.Weather.Variables[0]))
        {
            return false;
        }
        context.Store.Write(source.Basin.Id, session =>
        {
            new WeatherArchive(session, source.Id).PutPastRun(published, variables);

            // The error that forecasts are given is fitted to past runs.
            PipelineMap.HandOver(session, source.Basin, PipelineMap.AfterIngest, Hour.Latest);
        });
        return true;
    }
}
