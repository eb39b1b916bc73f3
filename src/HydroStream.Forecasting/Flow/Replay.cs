using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>Which hours of a basin must be run again, and from which state.</summary>
/// <param name="History">All hours that have weather and are over.</param>
/// <param name="Hours">The part to run now; a long replay goes in several.</param>
/// <param name="State">The checkpoint at their start; null to begin afresh.</param>
/// <param name="FirstNew">The first hour whose input is new.</param>
internal sealed record Replay(HourRange History, HourRange Hours, double[]? State, Hour FirstNew)
{
    /// <summary>A reading affects the screening of those just before it, so a replay starts earlier.</summary>
    private const int MarginHours = Screening.LookAheadHours;

    /// <summary>Bounds the memory of one step, in hourly values of one variable.</summary>
    private const int ValuesPerStep = 2_000_000;

    private const int MinStepHours = ModelSetup.SpinUpHours + 4 * SeriesChunks.ChunkHours;

    /// <summary>A month's mean is the longest reading.</summary>
    public const int LongestReadingHours = 745;

    public bool SpinsUp => History.Length >= ModelSetup.SpinUpHours;

    public bool IsLast => Hours.End == History.End;

    /// <summary>The hours of this step that have never been run on their present input.</summary>
    public HourRange NewHours => Hours with { Start = Hour.Max(Hours.Start, FirstNew) };

    /// <summary>The hours whose readings can matter.</summary>
    public HourRange Measured =>
        new(Hours.Start - 2 * GaugeCorrection.MemoryHours - LongestReadingHours, Hours.End + LongestReadingHours);

    public static Replay Plan(
        Session session,
        Basin basin,
        BasinWeather weather,
        string signature,
        Hour changed,
        Hour now
    )
    {
        var history = FindHistory(session, basin, weather, now);
        var before = FlowProgress.Of(session);

        var firstNew = history.Start;
        var start = history.Start;
        double[]? state = null;
        if (before is not null && CanResume(before, signature, history, changed))
        {
            firstNew = Hour.Min(Hour.Min(changed, before.History.End), history.End);
            var latestStart = Hour.Max(FirstAffectedHour(session, basin, firstNew), history.Start);
            if (session.Checkpoints.Last(StoreKeys.Checkpoint, latestStart.Index) is { } checkpoint)
            {
                start = new Hour((int)checkpoint.Number);
                state = Codec.FromBytes<double>(checkpoint.Body);
            }
        }

        var end = Hour.Min(start + StepHours(basin.Catchment), history.End);
        return new Replay(history, new HourRange(start, end), state, firstNew);
    }

    private static HourRange FindHistory(Session session, Basin basin, BasinWeather weather, Hour now)
    {
        var extent = weather.Extent(Quantity.Precipitation);
        var history = extent with { End = Hour.Min(extent.End, now) };
        if (!history.IsEmpty)
        {
            return history;
        }
        if (extent.IsEmpty)
        {
            throw new InputException(
                $"basin {basin.Id} has no precipitation data. {ExplainMissingData(session, basin)}"
            );
        }
        throw new InputException(
            $"basin {basin.Id} has no weather before {now}; its first is at {extent.Start}. "
                + "Run to a later time, or add earlier weather."
        );
    }

    /// <summary>The stored checkpoints hold while the model, the record's start and the spin-up are the same.</summary>
    private static bool CanResume(FlowProgress before, string signature, HourRange history, Hour changed)
    {
        var spinsUp = history.Length >= ModelSetup.SpinUpHours;
        var spinUpInputChanged = spinsUp && changed < history.Start + ModelSetup.SpinUpHours;
        return before.Signature == signature
            && before.History.Start == history.Start
            && before.SpunUp == spinsUp
            && !spinUpInputChanged;
    }

    /// <summary>A reading that spans the change corrects hours before it too.</summary>
    private static Hour FirstAffectedHour(Session session, Basin basin, Hour firstNew)
    {
        var from = firstNew - MarginHours;
        var lookBack = new HourRange(from - LongestReadingHours, from);
        var spanningStarts = basin
            .Settings.GaugesAndMeters.SelectMany(gauge => session.Readings.Read(gauge.Id, lookBack))
            .Where(reading => reading.End > from.Start)
            .Select(reading => Hour.Containing(reading.Start));
        return spanningStarts.Append(from).Min();
    }

    private static int StepHours(Catchment catchment)
    {
        var valuesPerHour = catchment.Tree.Count + catchment.Stations.Count;
        return Math.Max(ValuesPerStep / valuesPerHour, MinStepHours);
    }

    private static string ExplainMissingData(Session session, Basin basin)
    {
        var cause = basin
            .Settings.Sources.Select(source => Health.Of(session, $"weather/{basin.Settings.SourceId(source)}").Problem)
            .FirstOrDefault(problem => problem is not null);
        return cause is null
            ? "Add a source of it under `weather:`, or check that source's `path:` and `columns:`."
            : $"The cause: {cause}";
    }
}
