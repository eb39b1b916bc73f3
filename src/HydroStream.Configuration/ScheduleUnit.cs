namespace HydroStream.Configuration;

/// <summary>The unit of a schedule's values: a mean power, or the energy of each row.</summary>
internal enum ScheduleUnit
{
    Kw,
    Mw,
    Kwh,
    Mwh,
}
