namespace HydroStream.Forecasting.Freshness;

/// <summary>Tells from its rows that a forecast table without a time of issue was old when it arrived.</summary>
internal static class TableAge
{
    /// <summary>Weather forecasts reach 16 days beyond their first day. A longer table keeps its past rows.</summary>
    private const int LongestForecastHours = 17 * Hour.PerDay;

    /// <summary>
    /// A renewed table repeats the past rows that are already stored, so only the rows from its first change on are
    /// its forecast. If most of those had passed when it arrived, it was issued when they begin.
    /// </summary>
    /// <param name="rows">The hours from the table's first row to its last.</param>
    /// <param name="firstChanged">The first hour that differs from what was stored.</param>
    /// <param name="arrivedAt">When the file was written.</param>
    /// <param name="staleAfter">Rows no older than this may be a renewed table's corrections of yesterday.</param>
    public static DateTimeOffset Issue(HourRange rows, Hour firstChanged, DateTimeOffset arrivedAt, TimeSpan staleAfter)
    {
        var forecastStart = Hour.Max(rows.Start, firstChanged).Start;
        var passed = arrivedAt - forecastStart;
        var remaining = rows.End.Start - arrivedAt;
        var arrivedOld = rows.Length <= LongestForecastHours && passed > staleAfter && passed >= remaining;
        return arrivedOld ? forecastStart : arrivedAt;
    }
}
