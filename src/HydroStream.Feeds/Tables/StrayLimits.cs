namespace HydroStream.Feeds.Tables;

/// <summary>The limits by which a few rows of a table count as mistyped, wherever that is judged.</summary>
internal static class StrayLimits
{
    /// <summary>Rows more than this many of the table's steps from their neighbours are a cluster apart.</summary>
    public const int StepsApart = 3;

    /// <summary>A cluster of stray rows is at most a tenth as large as the table.</summary>
    public const int RowsPerStrayRow = 10;

    /// <summary>A gap of more days than this points to a mistyped year rather than to an outage.</summary>
    public const int FarOffDays = 90;
}
