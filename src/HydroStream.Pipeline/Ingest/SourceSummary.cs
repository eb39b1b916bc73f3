using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>What was understood of a source, in words that let a user spot a misread.</summary>
internal static class SourceSummary
{
    private const double HoursPerYear = 8766;

    public static List<string> Of(Session session, Source source) =>
        source switch
        {
            WeatherSource weather =>
            [
                .. weather.Weather.Variables.Select(variable => Weather(session, weather, variable)).OfType<string>(),
            ],
            GaugeSource { Gauge.Meter: { } site }
                when Observation.From(session.Readings.Read(site.Id, HourRange.All)) is [_, ..] powers =>
            [
                $"power_kw, {powers[0].Hours.Hull(powers[^1].Hours)}, mean {MeanOver(powers, power => power.FlowM3s):G4} kW, most {powers.Max(power => power.FlowM3s):G4} kW{Origin(session, source, Quantity.Power)}",
            ],
            GaugeSource gauge when session.Readings.Read(gauge.Gauge.Id, HourRange.All) is [_, ..] readings =>
            [
                Gauge([.. Screening.Flag(readings)], gauge) + Origin(session, source, gauge.Gauge.Measures),
            ],
            _ => [],
        };

    public static bool LacksPrecipitation(Session session, Basin basin) =>
        new BasinWeather(session, basin).Extent(Quantity.Precipitation).IsEmpty;

    /// <summary>A gauge that carries more water than falls, or hardly any of it, usually has the wrong unit or area.</summary>
    public static List<string> WaterBalanceDoubts(Session session, Basin basin)
    {
        const double WettestMmPerYear = 6000,
            MostShare = 1.1,
            LeastShare = 0.02;
        var weather = new BasinWeather(session, basin);
        var rainMm = weather.MeanRain(weather.Past(weather.Extent(Quantity.Precipitation)).Forcing);
        var doubts = new List<string>();
        foreach (var gauge in basin.Settings.Gauges)
        {
            var all = Observation.From(
                session.Readings.Read(gauge.Id, HourRange.All).Where(reading => reading.IsTrusted)
            );
            var shared = all.FindAll(observation => !double.IsNaN(rainMm.Mean(observation.Hours)));
            var sharedHours = shared.Sum(observation => observation.Hours.Length);
            // Over less than a year, snow and soil can release far more or less than falls.
            var slack = sharedHours < 0.9 * HoursPerYear ? 5 : 1;
            var (compared, fallen) = sharedHours >= 30 * 24 ? (shared, shared) : (all, []);
            var runoffMm =
                MeanOver(compared, observation => observation.FlowM3s)
                * 3.6
                / basin.Station(gauge.Id).AreaKm2
                * HoursPerYear;
            var fallenMm =
                (
                    fallen.Count > 0 ? MeanOver(fallen, observation => rainMm.Mean(observation.Hours))
                    : rainMm.Range.Length >= 0.9 * HoursPerYear ? rainMm.Values.Where(float.IsFinite).Average()
                    : double.NaN
                ) * HoursPerYear;
            slack = fallen.Count == 0 && all.Sum(observation => observation.Hours.Length) >= HoursPerYear ? 1 : slack;
            if (
                runoffMm > slack * (double.IsNaN(fallenMm) ? WettestMmPerYear : MostShare * fallenMm)
                || runoffMm < LeastShare / slack * fallenMm
            )
            {
                doubts.Add(
                    $"the runoff of gauge {gauge.Id}, {runoffMm:0} mm a year, is implausible for "
                        + $"{(double.IsNaN(fallenMm) ? "any catchment's rain" : $"its catchment's precipitation of {fallenMm:0} mm a year")}. Check its `unit:` and `area_km2:`."
                );
            }
        }
        return doubts;
    }

    private static double MeanOver(List<Observation> observations, Func<Observation, double> value) =>
        observations.Sum(observation => value(observation) * observation.Hours.Length)
        / observations.Sum(observation => (double)observation.Hours.Length);

    private static string? Weather(Session session, WeatherSource source, Quantity variable)
    {
        var name = StoreKeys.Weather(source.Id, variable);
        var series = session.Series.Read(name, session.Series.Extent(name));
        if (series.Range.IsEmpty)
        {
            return null;
        }
        var mean = series.Values.Where(float.IsFinite).Average(value => (double)value);
        var amount =
            variable == Quantity.Temperature
                ? $"{mean:0.0} °C"
                : $"{mean * 24:0.00} mm a day ({mean * HoursPerYear:0} mm a year)";
        var gaps = series.Range.RunsWhere(hour => !series.Has(hour)).ToList();
        var period = source.Weather.IsCalendar
            ? $"{(series.Range.Length - gaps.Sum(gap => gap.Length)) / 24} calendar days"
            : $"{series.Range}";
        var step = session.Documents.In<FileEntry>(StoreKeys.Files(source.Part)).Values.Min(file => file.Step);
        return $"{variable.ColumnName()}, {period}{(step is null ? "" : $", step {Step(step.Value)}")}, mean {amount}{(source.Weather.IsCalendar ? "" : $", {Gaps(gaps)}")}"
            + Origin(session, source, variable);
    }

    private static string Origin(Session session, Source source, Quantity quantity) =>
        session
            .Documents.In<FileEntry>(StoreKeys.Files(source.Part))
            .Values.Select(file => file.Origins?.GetValueOrDefault(quantity.ColumnName()))
            .OfType<string>()
            .FirstOrDefault()
            is { } origin
            ? $"; read as {origin}"
            : "";

    private static string Gauge(List<Reading> readings, GaugeSource source)
    {
        var observations = Observation.From(readings);
        if (observations.Count == 0)
        {
            return $"{readings.Count} rows, none with a value";
        }
        var step = readings
            .Zip(readings.Skip(1), (a, b) => a.End > a.Start ? a.End - a.Start : b.Start - a.Start)
            .DefaultIfEmpty(readings[0].End - readings[0].Start)
            .CountBy(length => length)
            .MaxBy(length => length.Value)
            .Key;
        var gaps = observations
            .Zip(observations.Skip(1), (a, b) => new HourRange(a.Hours.End, b.Hours.Start))
            .Where(gap => !gap.IsEmpty)
            .ToList();
        var meanM3s = MeanOver(observations, observation => observation.FlowM3s);
        var flagged = readings
            .Where(reading => !reading.IsTrusted && reading.Quality != Quality.Missing)
            .CountBy(reading => reading.Quality)
            .Select(count => $", {count.Value} flagged {count.Key.Snake()}");
        return $"flow_m3s, {observations[0].Hours.Hull(observations[^1].Hours)}, step {Step(step)}, mean {meanM3s:G4} m³/s "
            + $"({meanM3s * 3.6 / source.Basin.Station(source.Gauge.Id).AreaKm2 * HoursPerYear:0} mm a year), {Gaps(gaps)}{string.Concat(flagged)}";
    }

    private static string Step(TimeSpan step) =>
        step.TotalDays >= 28 ? "1 month"
        : step.TotalDays >= 1 ? $"{step.TotalDays:0.#} d"
        : step.TotalHours >= 1 ? $"{step.TotalHours:0.#} h"
        : $"{step.TotalMinutes:0.#} min";

    private static string Gaps(List<HourRange> gaps) =>
        gaps.Count == 0
            ? "no gaps"
            : $"{gaps.Count} gap{(gaps.Count > 1 ? "s" : "")} of {gaps.Sum(gap => gap.Length)} h in all, the longest {gaps.MaxBy(gap => gap.Length)}";
}
