namespace HydroStream.Feeds;

/// <summary>Which comes first in a date such as 01/02/2024.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}
