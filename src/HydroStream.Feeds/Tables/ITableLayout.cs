namespace HydroStream.Feeds.Tables;

/// <summary>
/// An arrangement of times and values that has been recognised in a sheet. Recognising looks only at the first rows;
/// reading goes through them all, and refuses those that are wrong.
/// </summary>
internal interface ITableLayout
{
    Sheet Sheet { get; }

    TimeSeriesTable Read();
}
