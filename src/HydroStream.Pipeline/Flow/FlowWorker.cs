using HydroStream.Feeds;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Flow;

/// <summary>
/// Weather and readings in, flow out. Every hour is a function of the stored input and the clock alone, so it comes out
/// the same however often, and from whichever checkpoint, it is run.
/// </summary>
internal sealed class FlowWorker(Store store, BasinCatalog basins, Clock clock, ILogger<FlowWorker> logger)
    : Stage(store, basins, clock, logger)
{
    public const string StageName = "flow";

    public override string Name => StageName;

    public override bool IsDue(Basin basin, Session session) => FlowProgress.Of(session)?.AsOf != Clock.Hour;

    public override object Wake(string basinId, long revision) => new FlowFellBehind(basinId, revision);

    protected override Action<Session> Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var (now, setup, weather) = (Clock.Now, ModelSetup.InUse(snapshot, basin), new BasinWeather(snapshot, basin));
        var (asOf, signature) = (Hour.Containing(now), setup.Signature);
        var replay = Replay.Plan(snapshot, basin, weather, signature, backlog.From, asOf);
        var stations = basin.Catchment.Stations;

        var past = weather.Past(replay.Hours);
        var (modelM3s, checkpoints, state) = RunHistory(basin, setup, replay, past.Forcing);
        var futures =
            replay.IsLast && replay.History.End == asOf
                ? weather.Future(HourRange.From(asOf, basin.Service.ForecastHours), Clock.PerfectWeather)
                : [];

        var gauges = basin
            .Settings.Measured.Select(gauge => Record(snapshot, basin, setup, gauge, replay, modelM3s, now))
            .ToList();
        var correction = setup.Correction([.. gauges.Select(gauge => gauge.Record)], replay.Hours, replay.Hours.End);
        var flowM3s = stations
            .AsParallel()
            .AsOrdered()
            .Select((station, i) => correction.Apply(station.Reach, modelM3s[i]))
            .ToList();
        var outlooks = futures.Count == 0 ? null : Outlooks(basin, setup, weather, state, gauges, futures);

        var warnings = Report(basin, weather, replay, past, futures.Count);
        return session =>
        {
            // Hours after an unfinished replay keep their old values until it reaches them.
            void Put(string name, HourlySeries series) => session.Series.WriteWithin(name, series, replay.History);

            foreach (var (i, station) in stations.Index())
            {
                Put(Names.ModelFlow(station.Id), modelM3s[i]);
                Put(Names.Flow(station.Id), flowM3s[i]);
                if (outlooks is not null)
                {
                    session.Outlooks.Put(station.Id, 0, outlooks[i]);
                }
                else
                {
                    session.Outlooks.Delete(station.Id);
                }
            }
            Put(Names.Basis, past.Basis);
            Put(Names.Rain, weather.MeanRain(past.Forcing));
            session.Checkpoints.Delete(
                Names.Checkpoint,
                from: replay.State is null ? long.MinValue : replay.Hours.Start.Index + 1
            );
            checkpoints.ForEach(checkpoint =>
                session.Checkpoints.Put(Names.Checkpoint, checkpoint.Hour.Index, Codec.ToBytes(checkpoint.State))
            );
            session.Documents.Put(
                Names.FlowProgress,
                new FlowProgress(signature, replay.History with { End = replay.Hours.End }, replay.SpinsUp, asOf)
            );
            new Health
            {
                SucceededAt = now,
                DataUntil = replay.Hours.End.Start,
                Warnings = warnings,
            }.Save(session, Name);
            session.Work.Request(
                AvailabilityWorker.StageName,
                replay.State is null ? Hour.Earliest : replay.Hours.Start
            );
            if (!replay.IsLast)
            {
                session.Work.Request(Name, replay.Hours.End);
            }
        };
    }

    private static (HourlySeries[] FlowM3s, List<(Hour Hour, double[] State)> Checkpoints, double[] State) RunHistory(
        Basin basin,
        ModelSetup setup,
        Replay replay,
        Forcing forcing
    )
    {
        var model = setup.Create();
        if (replay.State is not null)
        {
            model.LoadState(replay.State);
        }
        else if (replay.SpinsUp)
        {
            model.Run(forcing, HourRange.From(replay.Hours.Start, ModelSetup.SpinUpHours), [], []);
        }
        var checkpoints = new List<(Hour, double[])>();
        var flowM3s = basin.RunToStations(replay.Hours, (reaches, series) =>
        {
            foreach (var piece in SeriesChunks.Pieces(replay.Hours))
            {
                if (piece.Start > replay.Hours.Start || replay.State is null)
                {
                    checkpoints.Add((piece.Start, model.SaveState()));
                }
                model.Run(forcing, piece, reaches, series);
            }
        });
        return (flowM3s, checkpoints, model.SaveState());
    }

    /// <summary>Runs each weather member on from the state of now, and packs each station's traces.</summary>
    private static List<byte[]> Outlooks(
        Basin basin,
        ModelSetup setup,
        BasinWeather weather,
        double[] state,
        List<(Station Station, GaugeRecord Record)> gauges,
        List<Func<Weather>> futures
    )
    {
        var members = futures
            .AsParallel()
            .AsOrdered()
            .Select(read => read())
            .Select(future =>
                (FlowM3s: setup.RunFrom(state, future.Forcing), RainMm: weather.MeanRain(future.Forcing), future.Basis)
            )
            .ToList();
        var (forecaster, basis) = (
            new Forecaster(basin, setup, gauges, members.ConvertAll(member => member.FlowM3s)),
            members[0].Basis
        );
        var rainMm = new HourlySeries(
            basis.Range.Start,
            [.. basis.Values.Select((_, i) => members.Average(member => member.RainMm.Values[i]))]
        );

        byte[] Pack(Station station)
        {
            var (traces, band) = forecaster.Traces(station);
            return new Outlook(new(band, members.Count), traces, basis, rainMm).Pack();
        }

        return [.. basin.Catchment.Stations.AsParallel().AsOrdered().Select(Pack)];
    }

    private static (Station Station, GaugeRecord Record) Record(
        Session snapshot,
        Basin basin,
        ModelSetup setup,
        GaugeSettings gauge,
        Replay replay,
        HourlySeries[] modelM3s,
        DateTimeOffset now
    )
    {
        var earlier = replay.Measured with { End = replay.State is null ? replay.Measured.Start : replay.Hours.Start };
        var model = snapshot
            .Series.Read(Names.ModelFlow(gauge.Id), earlier)
            .Slice(replay.Measured with { End = replay.Hours.End });
        model.CopyFrom(modelM3s[basin.IndexOf(basin.Station(gauge.Id))]);
        return setup.Record(gauge.Id, new Measurements(snapshot, basin, gauge, replay.Measured).KnownAt(now), model);
    }

    /// <summary>Tells of gaps as they are passed, and returns the warnings that hold for the basin as a whole.</summary>
    private List<string> Report(Basin basin, BasinWeather weather, Replay replay, Weather past, int members)
    {
        const int Shown = 10;
        var fresh = replay.Hours.Intersect(HourRange.All with { Start = replay.FirstNew });
        var gaps = fresh.RunsWhere(hour => past.Basis[hour] == (float)WeatherBasis.Bridged).ToList();
        foreach (var gap in gaps.Take(Shown))
        {
            Logger.Warning(
                basin.Id,
                past.Forcing.PrecipitationMm.Has(gap.Start)
                    ? $"temperature is missing from {gap} ({gap.Length} h); the gap is bridged with the day before"
                    : $"precipitation is missing from {gap} ({gap.Length} h); the gap is bridged as dry"
            );
        }
        if (gaps.Count > Shown)
        {
            Logger.Warning(
                basin.Id,
                $"{gaps.Count - Shown} more gaps in the weather up to {fresh.End}; `export history` marks their hours as bridged"
            );
        }
        if (fresh.Length > SeriesChunks.ChunkHours)
        {
            Logger.Progress(
                basin.Id,
                $"flow modelled up to {replay.Hours.End} ({100 * (replay.Hours.End - replay.History.Start) / replay.History.Length} %)"
            );
        }

        List<string> warnings = [];
        if (
            basin.Settings.Model != ModelKind.Accumulation
            && weather.Extent(Quantity.Temperature).IsEmpty
            && weather.Extent(Quantity.Pet).IsEmpty
        )
        {
            warnings.Add(
                "the weather has neither temperature nor evaporation, so there is no snow and evaporation is "
                    + $"{basin.Settings.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm} mm a year (`annual_pet_mm`)."
            );
        }
        if (!replay.SpinsUp)
        {
            warnings.Add(
                "the weather covers less than a year, so the model starts from a guessed state and the duration curves lack seasons."
            );
        }
        if (replay.IsLast && members == 0)
        {
            warnings.Add(
                "there is no forecast, because no forecast weather covers the coming hours. Add a forecast source, or use `run --until` with --perfect-weather."
            );
        }
        return warnings;
    }
}
