using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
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
        var when = length switch
        {
            { TotalDays: >= 2 } => $"over {length.TotalDays:0.#} days from",
            { TotalHours: >= 1 } => $"over {length.TotalHours:0.##} h from",
            { Ticks: > 0 } => $"over {length.TotalMinutes:0.##} min from",
            _ => "at",
        };
        return $"{reading.Value:0.####} {unit} {when} {reading.Start.UtcDateTime:d MMMM yyyy, HH:mm} UTC";
    }
}
