using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.WeatherError;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// Works out a basin's flow from its stored weather and readings. Every hour is a function of that input and the time
/// alone, so it comes out the same however often, and from whichever checkpoint, it is run.
/// </summary>
internal sealed class FlowComputation(Session snapshot, Basin basin, DateTimeOffset now, RunMode mode)
{
    private readonly ModelSetup _setup = ModelSetup.InUse(snapshot, basin, Hour.Containing(now));
    private readonly BasinWeather _weather = new(snapshot, basin);

    private Hour CurrentHour => Hour.Containing(now);

    /// <summary>Runs the next stretch of history, and the forecast if that stretch reaches the present.</summary>
    /// <param name="changedFrom">No input before this hour has changed since the last update.</param>
    public FlowUpdate Run(Hour changedFrom)
    {
        var signature = _setup.Signature;
        var replay = Replay.Plan(snapshot, basin, _weather, signature, changedFrom, CurrentHour);
        var past = _weather.Past(replay.Hours);
        var modelled = HistoryRun.Of(basin, _setup, replay, past.Forcing);
        var gauges = basin.Settings.GaugesAndMeters.Select(gauge => RecordOf(gauge, replay, modelled)).ToList();
        var correctedM3s = Correct(modelled, gauges, replay.Hours);
        DiversionsIn(replay.Hours).Apply(correctedM3s);

        var reachesThePresent = replay.IsLast && replay.History.End == CurrentHour;
        var ahead = HourRange.From(CurrentHour, basin.Configuration.ForecastHours);
        var future = reachesThePresent ? _weather.Future(ahead, mode.PerfectWeather) : null;
        var scoredWeather = future is null ? null : ScoreWeather(signature, changedFrom);
        var ensembles = future is null ? null : Forecast(future, scoredWeather?.Errors, modelled.FinalState, gauges);
        var modelledHistory = replay.History with { End = replay.Hours.End };
        var longGaps = new LongGaps(_weather, _setup.Kind).After(replay, past, FlowProgress.Of(snapshot)?.LongGaps);
        var guessed = GuessedHours.Of(longGaps, modelledHistory, replay.SpinsUp, _setup.Kind);
        return new FlowUpdate
        {
            Stations = basin.Catchment.Stations,
            KeptIds = basin.Settings.Points.Select(point => point.Id).ToHashSet(),
            Replay = replay,
            Learned = _setup.Learned,
            ScoredWeather = scoredWeather,
            Modelled = modelled,
            CorrectedM3s = correctedM3s,
            Ensembles = ensembles,
            WeatherBasis = past.Basis,
            MeanRainMm = _weather.Means.RainMm(past.Forcing),
            Progress = new FlowProgress(signature, modelledHistory, replay.SpinsUp, CurrentHour)
            {
                LongGaps = longGaps,
                IsWhatIf = WhatIf.Is(snapshot, basin, mode, CurrentHour),
            },
            Health = new Health
            {
                SucceededAt = now,
                DataUntil = replay.Hours.End.Start,
                Warnings =
                [
                    .. _setup.Warnings,
                    .. FlowWarnings.AboutLongGaps(longGaps, guessed),
                    .. FlowWarnings.AboutBasin(basin, _weather, replay, hasForecast: ensembles is not null),
                ],
            },
            NewGaps = FlowWarnings.AboutGaps(past, replay.NewHours),
        };
    }

    /// <summary>A gauge's readings beside the model's flow there, which is the stored one before the replay.</summary>
    private GaugedStation RecordOf(GaugeSettings gauge, Replay replay, HistoryRun modelled)
    {
        var storedEnd = replay.State is null ? replay.Measured.Start : replay.Hours.Start;
        var modelM3s = snapshot
            .Series.Read(StoreKeys.ModelFlow(gauge.Id), replay.Measured with { End = storedEnd })
            .Slice(replay.Measured with { End = replay.Hours.End });
        modelM3s.CopyFrom(modelled.FlowM3s[basin.IndexOf(basin.Station(gauge.Id))]);

        var observations = new Measurements(snapshot, basin, gauge, replay.Measured).KnownAt(now);
        var flows = Measurements.AllowForVariation(basin, gauge.Id, observations, modelM3s);
        return _setup.Record(gauge.Id, flows, modelM3s);
    }

    private List<HourlySeries> Correct(HistoryRun modelled, List<GaugedStation> gauges, HourRange hours)
    {
        var correction = _setup.Correction([.. gauges.Select(gauge => gauge.Record)], hours, hours.End);
        return
        [
            .. basin
                .Catchment.Stations.AsParallel()
                .AsOrdered()
                .Select((station, i) => correction.Apply(station.Reach, modelled.FlowM3s[i])),
        ];
    }

    /// <summary>Null for the accumulation model, which as a baseline takes the weather as it is.</summary>
    private ScoredWeather? ScoreWeather(string setupSignature, Hour changedFrom)
    {
        if (_setup.Kind == ModelKind.Accumulation)
        {
            return null;
        }
        var usual = _setup.Learned?.Usual;
        var past = new PastForecasts(_weather, usual);
        var year = PastForecasts.YearBefore(CurrentHour);
        var signature = DocumentJson.Signature(setupSignature, usual, year, past.ScoredPublications(year));
        var stored = ScoredWeather.Of(snapshot);
        var stillHolds = stored?.Signature == signature && changedFrom >= year.End;
        return stillHolds ? stored : new ScoredWeather(signature, past.ErrorsAt(CurrentHour));
    }

    /// <summary>Runs each trace's weather on from the present state.</summary>
    /// <returns>Each station's packed traces.</returns>
    private List<byte[]> Forecast(
        FutureWeather future,
        WeatherErrors? errors,
        double[] state,
        List<GaugedStation> gauges
    )
    {
        var weather = new WeatherTraces(_weather, future, errors, _setup.Learned?.Usual);
        var runs = Enumerable
            .Range(0, weather.Count)
            .AsParallel()
            .AsOrdered()
            .Select(trace => RunTrace(state, weather.Take(trace)))
            .ToList();
        var forecaster = new Forecaster(basin, _setup, gauges, runs.ConvertAll(run => run.FlowM3s))
        {
            WeatherHasError = weather.HasError,
        };
        var basis = weather.Basis;
        var rainMm = MeanOverMembers(runs[..future.MemberCount].ConvertAll(run => run.RainMm));

        // Traces are packed at once, so that those of a thousand stations are not held twice.
        byte[] Pack(ForecastTraces traces)
        {
            var header = new FlowEnsembleHeader(traces.Basis, future.MemberCount) { RestsOn = traces.RestsOn };
            return new FlowEnsemble(header, traces.FlowM3s, basis, rainMm).Pack();
        }
        var ofStations = basin.Catchment.Stations.AsParallel().AsOrdered().Select(forecaster.Traces);
        if (basin.Settings.Diversions.Count == 0)
        {
            return [.. ofStations.Select(Pack)];
        }
        var all = ofStations.ToList();
        DiversionsIn(future.Hours).Apply(all.ConvertAll(traces => traces.FlowM3s));
        return all.ConvertAll(Pack);
    }

    private BasinDiversions DiversionsIn(HourRange hours) =>
        new(basin, DivertedFlows.Read(snapshot, basin, hours, now));

    private TraceRun RunTrace(double[] state, TraceWeather weather) =>
        new(_setup.RunFrom(state, weather.Forcing), weather.ForecastRainMm);

    private static HourlySeries MeanOverMembers(List<HourlySeries> members)
    {
        var mean = new HourlySeries(members[0].Range);
        for (var i = 0; i < mean.Values.Length; i++)
        {
            mean.Values[i] = members.Average(member => member.Values[i]);
        }
        return mean;
    }

    private sealed record TraceRun(HourlySeries[] FlowM3s, HourlySeries RainMm);
}
