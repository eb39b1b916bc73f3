namespace HydroStream.Forecasting.Availability;

internal enum CalendarStep
{
    Hour,
    Day,
    Month,
    Year,
}
