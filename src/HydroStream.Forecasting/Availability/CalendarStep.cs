namespace HydroStream.Forecasting.Availability;

/// <summary>The length of the periods over which results are totalled.</summary>
internal enum CalendarStep
{
    Hour,
    Day,
    Month,
    Year,
}
