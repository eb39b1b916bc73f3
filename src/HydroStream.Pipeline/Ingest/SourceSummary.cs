using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Describes what was understood of a source, in words that let a user spot a misread.</summary>
internal static class SourceSummary
{
    /// <summary>A flow of 1 m³/s from 1 km² is a runoff of 3.6 mm an hour.</summary>
    private const double MmKm2PerHourPerM3s = 3.6;

    private const double WettestMmPerYear = 6000;
    private const double MaxRunoffRatio = 1.1;
    private const double MinRunoffRatio = 0.02;
    private const int MinComparedHours = 30 * Hour.PerDay;
    private const double NearlyAYearHours = 0.9 * Hour.PerYear;

    /// <summary>Over less than a year, snow and soil can release far more or less than falls.</summary>
    private const int ShortRecordTolerance = 5;

    public static List<string> Of(Session session, Source source) =>
        source switch
        {
            WeatherSource weather => DescribeWeather(session, weather),
            GaugeSource { Gauge.SideSource: not null } side => DescribeSideSource(session, side),
            GaugeSource gauge => DescribeGaugeOrMeter(session, gauge),
            _ => [],
        };

    /// <summary>Grids come a step at a time, so only the whole series shows a wrong unit.</summary>
    public static List<string> GridWarnings(Session session, WeatherSource source)
    {
        var warnings = new List<string>();
        foreach (var variable in source.Weather.IsBasinMean ? [] : source.Weather.Variables)
        {
            var key = StoreKeys.Weather(source.Id, variable);
            var series = session.Series.Read(key, session.Series.Extent(key));
            var mean = series.Values.Where(float.IsFinite).DefaultIfEmpty().Average(value => (double)value);
            var hours = series.Range.RunsWhere(series.Has).Sum(run => run.Length);
            if (Plausibility.WeatherDoubt(variable, mean, hours) is { } doubt)
            {
                warnings.Add($"{source.Part}: {doubt}");
            }
        }

        return warnings;
    }

    public static bool LacksPrecipitation(Session session, Basin basin) =>
        new BasinWeather(session, basin).Extent(Quantity.Precipitation).IsEmpty;

    /// <summary>
    /// A gauge that carries more water than falls, or hardly any of it, usually has the wrong unit or area.
    /// </summary>
    public static List<string> WaterBalanceWarnings(Session session, Basin basin)
    {
        var weather = new BasinWeather(session, basin);
        var rainMm = weather.Means.RainMm(weather.Past(weather.Extent(Quantity.Precipitation)).Forcing);
        var warnings = new List<string>();
        var routes = DiversionRoute.UpstreamFirst(basin);
        bool IsNatural(Station station) => !routes.Exists(route => route.TakesFrom(station) || route.GivesTo(station));

        foreach (var gauge in basin.Settings.Gauges.Where(gauge => IsNatural(basin.Station(gauge.Id))))
        {
            var trusted = session.Readings.Read(gauge.Id, HourRange.All).Where(reading => reading.IsTrusted);
            var balance = BalanceOf(Observation.From(trusted), rainMm, basin.Station(gauge.Id).AreaKm2);
            if (balance.IsImplausible)
            {
                var rain = double.IsNaN(balance.RainMm)
                    ? "any catchment's rain"
                    : $"its catchment's precipitation of {balance.RainMm:0} mm a year";
                warnings.Add(
                    $"the runoff of gauge {gauge.Id}, {balance.RunoffMm:0} mm a year, is implausible for {rain}. "
                        + $"{Plausibility.LikelyCauseOfRunoff(balance.RunoffMm)}. Check its `unit:` and `area_km2:`."
                );
            }
        }
        return warnings;
    }

    /// <summary>Compares the hours that have both flow and rain or, if those are few, the two whole records.</summary>
    private static AnnualBalance BalanceOf(List<Observation> flows, HourlySeries rainMm, double areaKm2)
    {
        var flowsWithRain = flows.FindAll(flow => !double.IsNaN(rainMm.Mean(flow.Hours)));
        var sharedHours = flowsWithRain.Sum(flow => flow.Hours.Length);
        if (sharedHours >= MinComparedHours)
        {
            return new AnnualBalance(
                RunoffMm: AnnualRunoffMm(MeanFlowM3s(flowsWithRain), areaKm2),
                RainMm: TimeWeightedMean(flowsWithRain, flow => rainMm.Mean(flow.Hours)) * Hour.PerYear,
                CoversYear: sharedHours >= NearlyAYearHours
            );
        }
        var hasYearOfRain = rainMm.Range.Length >= NearlyAYearHours;
        var hourlyRainMm = hasYearOfRain ? rainMm.Values.Where(float.IsFinite).Average() : double.NaN;
        return new AnnualBalance(
            RunoffMm: AnnualRunoffMm(MeanFlowM3s(flows), areaKm2),
            RainMm: hourlyRainMm * Hour.PerYear,
            CoversYear: flows.Sum(flow => flow.Hours.Length) >= Hour.PerYear
        );
    }

    private static double AnnualRunoffMm(double flowM3s, double areaKm2) =>
        flowM3s * MmKm2PerHourPerM3s / areaKm2 * Hour.PerYear;

    private static double MeanFlowM3s(List<Observation> flows) => TimeWeightedMean(flows, flow => flow.FlowM3s);

    private static double TimeWeightedMean(List<Observation> observations, Func<Observation, double> value) =>
        observations.Sum(observation => value(observation) * observation.Hours.Length)
        / observations.Sum(observation => (double)observation.Hours.Length);

    private static List<string> DescribeWeather(Session session, WeatherSource source) =>
        [.. source.Weather.Variables.Select(variable => DescribeVariable(session, source, variable)).OfType<string>()];

    private static string? DescribeVariable(Session session, WeatherSource source, Quantity variable)
    {
        var key = StoreKeys.Weather(source.Id, variable);
        var series = session.Series.Read(key, session.Series.Extent(key));
        if (series.Range.IsEmpty)
        {
            return null;
        }
        var mean = series.Values.Where(float.IsFinite).Average(value => (double)value);
        var meanText =
            variable == Quantity.Temperature
                ? $"{mean:0.0} °C"
                : $"{mean * Hour.PerDay:0.00} mm a day ({mean * Hour.PerYear:0} mm a year)";

        var gaps = series.Range.RunsWhere(hour => !series.Has(hour)).ToList();
        var presentHours = series.Range.Length - gaps.Sum(gap => gap.Length);
        var period = source.Weather.IsCalendar ? $"{presentHours / Hour.PerDay} calendar days" : $"{series.Range}";
        var gapsText = source.Weather.IsCalendar ? "" : $", {DescribeGaps(gaps)}";

        var step = session.Documents.ReadFolder<FileEntry>(StoreKeys.Files(source.Part)).Values.Min(file => file.Step);
        var stepText = step is null ? "" : $", step {DescribeStep(step.Value)}";
        var origin = DescribeOrigin(session, source, variable);
        var runs = DescribeRuns(session, key);
        return $"{variable.ColumnName()}, {period}{stepText}, mean {meanText}{gapsText}{runs}{origin}";
    }

    private static string DescribeRuns(Session session, string key)
    {
        var starts = session.Runs.Starts(key, HourRange.All);
        if (starts.Count == 0)
        {
            return "";
        }
        var memberCounts = starts.ConvertAll(run => session.Runs.CountMembers(key, run));
        var reachHours = session.Runs.Get(key, starts[^1]).Extent().End - starts[^1];
        return $"; {TableRuns.Describe(starts, memberCounts)}, the newest reaching {reachHours} h";
    }

    private static List<string> DescribeSideSource(Session session, GaugeSource source)
    {
        var values = Observation.From(session.Readings.Read(source.Gauge.Id, HourRange.All));
        if (values.Count == 0)
        {
            return [];
        }
        var quantity = source.Gauge.Measures;
        return
        [
            $"{quantity.ColumnName()}, {values[0].Hours.Hull(values[^1].Hours)}, mean {MeanFlowM3s(values):G4}, from "
                + $"{values.Min(value => value.FlowM3s):G4} to {values.Max(value => value.FlowM3s):G4}"
                + DescribeOrigin(session, source, quantity),
        ];
    }

    private static List<string> DescribeGaugeOrMeter(Session session, GaugeSource source)
    {
        if (source.Gauge.MeteredSite is { } site)
        {
            var flagged = ReadingFlags.Apply(
                session,
                source.Basin,
                source.Gauge,
                session.Readings.Read(site.Id, HourRange.All)
            );
            var powers = Observation.From(flagged.Where(reading => reading.IsTrusted));
            var suspectCount = flagged.Count(reading => reading.Quality == Quality.Suspect);
            var suspect = suspectCount > 0 ? $", {suspectCount} flagged suspect" : "";
            var summary =
                powers.Count > 0 ? DescribePower(powers) : $"{flagged.Length} rows, none with a trusted value";
            return flagged.Length == 0 ? [] : [summary + suspect + DescribeOrigin(session, source, Quantity.Power)];
        }
        var readings = session.Readings.Read(source.Gauge.Id, HourRange.All);
        if (readings is [])
        {
            return [];
        }
        var screening = new GaugeScreening(session, source.Basin, source.Gauge.Id);
        return
        [
            DescribeFlow([.. screening.Flag(readings)], source)
                + DescribeOrigin(session, source, source.Gauge.Measures),
        ];
    }

    private static string DescribePower(List<Observation> powers)
    {
        // A meter's observations hold kW where a gauge's hold m³/s.
        var meanKw = TimeWeightedMean(powers, power => power.FlowM3s);
        var maxKw = powers.Max(power => power.FlowM3s);
        return $"power_kw, {powers[0].Hours.Hull(powers[^1].Hours)}, mean {meanKw:G4} kW, most {maxKw:G4} kW";
    }

    private static string DescribeFlow(List<Reading> readings, GaugeSource source)
    {
        var observations = Observation.From(readings);
        if (observations.Count == 0)
        {
            return $"{readings.Count} rows, none with a value";
        }
        var period = observations[0].Hours.Hull(observations[^1].Hours);
        var gaps = observations
            .Zip(observations.Skip(1), (before, after) => new HourRange(before.Hours.End, after.Hours.Start))
            .Where(gap => !gap.IsEmpty)
            .ToList();
        var meanM3s = MeanFlowM3s(observations);
        var runoffMm = AnnualRunoffMm(meanM3s, source.Basin.Station(source.Gauge.Id).AreaKm2);
        var flagged = readings
            .Where(reading => !reading.IsTrusted && reading.Quality != Quality.Missing)
            .CountBy(reading => reading.Quality)
            .Select(count => $", {count.Value} flagged {count.Key.ToSnakeCase()}");
        return $"flow_m3s, {period}, step {DescribeStep(CommonestStep(readings))}, mean {meanM3s:G4} m³/s "
            + $"({runoffMm:0} mm a year), {DescribeGaps(gaps)}{string.Concat(flagged)}";
    }

    private static TimeSpan CommonestStep(List<Reading> readings)
    {
        static TimeSpan StepOf(Reading reading, Reading next) =>
            reading.End > reading.Start ? reading.End - reading.Start : next.Start - reading.Start;

        var steps = readings.Zip(readings.Skip(1), StepOf).DefaultIfEmpty(readings[0].End - readings[0].Start);
        return steps.CountBy(step => step).MaxBy(count => count.Value).Key;
    }

    private static string DescribeOrigin(Session session, Source source, Quantity quantity)
    {
        var files = session.Documents.ReadFolder<FileEntry>(StoreKeys.Files(source.Part)).Values;
        var origin = files
            .Select(file => file.Origins?.GetValueOrDefault(quantity.ColumnName()))
            .OfType<string>()
            .FirstOrDefault();
        return origin is null ? "" : $"; read as {origin}";
    }

    private static string DescribeStep(TimeSpan step) =>
        step switch
        {
            { TotalDays: >= 28 } => "1 month",
            { TotalDays: >= 1 } => $"{step.TotalDays:0.#} d",
            { TotalHours: >= 1 } => $"{step.TotalHours:0.#} h",
            _ => $"{step.TotalMinutes:0.#} min",
        };

    private static string DescribeGaps(List<HourRange> gaps)
    {
        if (gaps.Count == 0)
        {
            return "no gaps";
        }
        var noun = gaps.Count > 1 ? "gaps" : "gap";
        var totalHours = gaps.Sum(gap => gap.Length);
        return $"{gaps.Count} {noun} of {totalHours} h in all, the longest {gaps.MaxBy(gap => gap.Length)}";
    }

    /// <summary>A catchment's runoff and precipitation in a mean year. Unknown precipitation is NaN.</summary>
    private sealed record AnnualBalance(double RunoffMm, double RainMm, bool CoversYear)
    {
        public bool IsImplausible
        {
            get
            {
                var tolerance = CoversYear ? 1 : ShortRecordTolerance;
                var maxRunoffMm = tolerance * (double.IsNaN(RainMm) ? WettestMmPerYear : MaxRunoffRatio * RainMm);
                var minRunoffMm = MinRunoffRatio / tolerance * RainMm;
                return RunoffMm > maxRunoffMm || RunoffMm < minRunoffMm;
            }
        }
    }
}
