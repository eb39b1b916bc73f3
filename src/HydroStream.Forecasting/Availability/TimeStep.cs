namespace HydroStream.Forecasting.Availability;

internal enum TimeStep
{
    Hour,
    Day,
    Month,
    Year,
}
