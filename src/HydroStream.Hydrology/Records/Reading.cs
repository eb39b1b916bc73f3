namespace HydroStream.Hydrology.Records;

/// <summary>How reliable a reading is, best first. The numbers are stored.</summary>
internal enum Quality : byte
{
    Good = 0,
    Provisional = 1,
    Estimated = 2,
    Suspect = 3,
    Ice = 4,
    Spike = 5,
    Stuck = 6,
    Missing = 7,
}

/// <summary>
/// A gauge's mean over [Start, End), or its value at an instant when the two are equal. A missing value is NaN.
/// </summary>
internal readonly record struct Reading(
    DateTimeOffset Start,
    DateTimeOffset End,
    double Value,
    Quality Quality = Quality.Good
)
{
    public DateTimeOffset Middle => Start + (End - Start) / 2;

    /// <summary>Only trusted readings are used to correct or calibrate the model.</summary>
    public bool IsTrusted => Quality <= Quality.Estimated;
}
