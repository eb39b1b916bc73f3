namespace HydroStream.Hydrology;

/// <summary>Formats times as ISO 8601 in UTC, the one form that all output uses.</summary>
internal static class IsoTime
{
    public static string ToIso(this DateTimeOffset time) => time.UtcDateTime.ToString("s") + "Z";
}
