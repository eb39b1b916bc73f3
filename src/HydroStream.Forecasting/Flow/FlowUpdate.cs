using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// The result of one step of the flow stage, ready to be stored. Lists follow the catchment's stations.
/// </summary>
internal sealed class FlowUpdate
{
    public required IReadOnlyList<Station> Stations { get; init; }

    /// <summary>The sites and gauges. Nothing is stored of a diversion's junctions.</summary>
    public required IReadOnlySet<string> KeptIds { get; init; }

    /// <summary>The hours that were run.</summary>
    public required Replay Replay { get; init; }

    /// <summary>The parameters that were learned for the basin; null if there are none.</summary>
    public required LearnedSet? Learned { get; init; }

    /// <summary>Null when there is no forecast. The stored one may have missed this change, so it goes then.</summary>
    public required ScoredWeather? ScoredWeather { get; init; }

    public required HistoryRun Modelled { get; init; }

    /// <summary>The modelled flow as the gauges correct it.</summary>
    public required IReadOnlyList<HourlySeries> CorrectedM3s { get; init; }

    /// <summary>Each station's packed <see cref="FlowEnsemble"/>; null when there is no forecast.</summary>
    public required IReadOnlyList<byte[]>? Ensembles { get; init; }

    /// <summary>The <see cref="WeatherBasis"/> of each hour that was run.</summary>
    public required HourlySeries WeatherBasis { get; init; }

    public required HourlySeries MeanRainMm { get; init; }

    public required FlowProgress Progress { get; init; }

    /// <summary>It carries the warnings that hold for the basin as a whole.</summary>
    public required Health Health { get; init; }

    /// <summary>Warnings about gaps in the weather that this step was the first to pass.</summary>
    public required IReadOnlyList<string> NewGaps { get; init; }

    /// <summary>No stored flow before this hour changes.</summary>
    public Hour ChangedFrom => Replay.State is null ? Hour.Earliest : Replay.Hours.Start;

    public void Save(Session session)
    {
        foreach (var (i, station) in Stations.Index().Where(entry => KeptIds.Contains(entry.Item.Id)))
        {
            SaveSeries(session, StoreKeys.ModelFlow(station.Id), Modelled.FlowM3s[i]);
            SaveSeries(session, StoreKeys.Flow(station.Id), CorrectedM3s[i]);
            if (Ensembles is null)
            {
                session.FlowEnsembles.Delete(station.Id);
            }
            else
            {
                session.FlowEnsembles.Put(station.Id, 0, Ensembles[i]);
            }
        }
        SaveSeries(session, StoreKeys.Basis, WeatherBasis);
        SaveSeries(session, StoreKeys.Rain, MeanRainMm);
        SaveCheckpoints(session);
        if (Learned is not null)
        {
            session.Documents.Put(StoreKeys.Learned, Learned);
        }
        if (ScoredWeather is null)
        {
            session.Documents.Delete(StoreKeys.ScoredWeather);
        }
        else
        {
            session.Documents.Put(StoreKeys.ScoredWeather, ScoredWeather);
        }
        session.Documents.Put(StoreKeys.FlowProgress, Progress);
        Health.Save(session, StageNames.Flow);
    }

    /// <summary>Hours after an unfinished replay keep their old values until it reaches them.</summary>
    private void SaveSeries(Session session, string name, HourlySeries series) =>
        session.Series.WriteWithin(name, series, Replay.History);

    private void SaveCheckpoints(Session session)
    {
        var firstOutdated = Replay.State is null ? long.MinValue : Replay.Hours.Start.Index + 1;
        session.Checkpoints.Delete(StoreKeys.Checkpoint, from: firstOutdated);
        foreach (var checkpoint in Modelled.Checkpoints)
        {
            session.Checkpoints.Put(StoreKeys.Checkpoint, checkpoint.Hour.Index, Codec.ToBytes(checkpoint.State));
        }
    }
}
