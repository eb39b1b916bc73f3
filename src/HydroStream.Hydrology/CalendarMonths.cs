namespace HydroStream.Hydrology;

/// <summary>Calendar constants that are counted in months.</summary>
internal static class CalendarMonths
{
    public const int PerYear = 12;
}
