using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Power;

/// <summary>Flags the readings that a plant cannot have made.</summary>
internal static class MeterScreening
{
    /// <summary>
    /// A plant may beat its nameplate at high head, or by being better than the generic curves, but not by more.
    /// </summary>
    public const double MostOverload = 1.3;

    public static Reading[] Flag(IEnumerable<Reading> powersKw, double capacityKw)
    {
        Reading Judge(Reading power) =>
            power.IsTrusted && power.Value > MostOverload * capacityKw
                ? power with
                {
                    Quality = Quality.Suspect,
                }
                : power;

        return [.. powersKw.Select(Judge)];
    }
}
