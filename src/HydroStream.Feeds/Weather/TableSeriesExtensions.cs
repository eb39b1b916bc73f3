using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Turns a series read from a table into weather.</summary>
internal static class TableSeriesExtensions
{
    /// <summary>One checked field for each reading, with a single value for the whole basin.</summary>
    public static IEnumerable<WeatherField> ToFields(this TableSeries series, string source) =>
        series.Readings.Select(reading =>
            new WeatherField(series.Quantity, reading.Start, reading.End, [(float)reading.Value]).EnsurePlausible(
                source
            )
        );
}
