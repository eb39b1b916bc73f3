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
    /// <summary>A reading changes the judgement of those just before it, so a replay starts this much earlier.</summary>
    private const int MarginHours = Screening.LookAheadHours;

    /// <summary>Bounds the memory of one step, in hourly values of one variable.</summary>
    private const int ValuesPerStep = 2_000_000;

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
        var extent = weather.Extent(Quantity.Precipitation);
        var history = extent with { End = Hour.Min(extent.End, now) };
        if (history.IsEmpty)
        {
            throw new InputException(
                extent.IsEmpty
                    ? NoData(session, basin)
                    : $"basin {basin.Id} has no weather before {now}; its first is at {extent.Start}. Run to a later time, or add earlier weather."
            );
        }

        var (before, spinsUp) = (FlowProgress.Of(session), history.Length >= ModelSetup.SpinUpHours);
        var holds =
            before is not null
            && before.Signature == signature
            && before.History.Start == history.Start
            && before.SpunUp == spinsUp
            && !(spinsUp && changed < history.Start + ModelSetup.SpinUpHours);
        var firstNew =
            holds && before is not null ? Hour.Min(Hour.Min(changed, before.History.End), history.End) : history.Start;

        // A reading that spans the change corrects hours before it too.
        var from = firstNew - MarginHours;
        var spanning = basin
            .Settings.Measured.SelectMany(gauge =>
                session.Readings.Read(gauge.Id, new(from - LongestReadingHours, from))
            )
            .Where(reading => reading.End > from.Start)
            .Select(reading => Hour.Containing(reading.Start));
        var checkpoint = holds
            ? session.Checkpoints.Last(StoreKeys.Checkpoint, Hour.Max(spanning.Append(from).Min(), history.Start).Index)
            : null;

        var start = checkpoint is { } found ? new Hour((int)found.Number) : history.Start;
        var length = Math.Max(
            ValuesPerStep / (basin.Catchment.Tree.Count + basin.Catchment.Stations.Count),
            ModelSetup.SpinUpHours + 4 * SeriesChunks.ChunkHours
        );
        return new(
            history,
            new(start, Hour.Min(start + length, history.End)),
            checkpoint is { } saved ? Codec.FromBytes<double>(saved.Body) : null,
            firstNew
        );
    }

    private static string NoData(Session session, Basin basin)
    {
        var causes = basin
            .Settings.Sources.Select(source => Health.Of(session, $"weather/{basin.Settings.SourceId(source)}").Problem)
            .OfType<string>();
        return $"basin {basin.Id} has no precipitation data. "
            + (
                causes.FirstOrDefault() is { } cause
                    ? $"The cause: {cause}"
                    : "Add a source of it under `weather:`, or check that source's `path:` and `columns:`."
            );
    }
}
