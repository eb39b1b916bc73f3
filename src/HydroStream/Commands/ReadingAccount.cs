using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Records;

namespace HydroStream.Commands;

/// <summary>Tells on standard error what the reader made of a table, so that a wrong guess shows at once.</summary>
internal static class ReadingAccount
{
    private const int MostSeries = 6;

    public static void Print(TimeSeriesTable table, IEnumerable<TableSeries> shown)
    {
        foreach (var line in table.Decisions.Concat(shown.Take(MostSeries).Select(Describe)))
        {
            Console.Error.WriteLine(line);
        }
    }

    public static void Print(string file, List<WeatherField> fields)
    {
        static Reading ToReading(WeatherField field) => new(field.Start, field.End, field.Values[0]);

        var series = fields
            .Where(field => field.Member == 0)
            .GroupBy(field => field.Variable)
            .Select(variable => new TableSeries(
                Station: "",
                variable.Key,
                [.. variable.Select(ToReading)],
                $"the grid of {file} gives it"
            ))
            .ToList();
        var table = new TimeSeriesTable(series, Notes: []).WithDoubts(
            file,
            new TableRequest(WeatherField.Variables, new ReadOptions())
        );
        Cli.Warn(table.Notes);
        Print(table, series);
    }

    private static string Describe(TableSeries series)
    {
        var station = series.Station.Length > 0 ? $" at {series.Station}" : "";
        var subject = $"The {series.Quantity.DisplayName()}{station} is read as {series.Origin}";
        var known = series.Readings.Where(reading => !double.IsNaN(reading.Value)).ToList();
        return known.Count == 0
            ? $"{subject}, and has no value."
            : $"{subject}. The first value is {InWords(series.Quantity, known[0])}, "
                + $"and the last is {InWords(series.Quantity, known[^1])}.";
    }

    private static string InWords(Quantity quantity, Reading reading)
    {
        var unit = quantity switch
        {
            Quantity.Flow => "m³/s",
            Quantity.Power => "kW",
            Quantity.Temperature => "°C",
            _ => "mm",
        };
        var length = reading.End - reading.Start;
        var when = length > TimeSpan.Zero ? $"over {TimeWords.Of(length)} from" : "at";
        return $"{reading.Value:0.####} {unit} {when} {reading.Start.UtcDateTime:d MMMM yyyy, HH:mm} UTC";
    }
}
