namespace HydroStream.Feeds.Weather;

/// <summary>One file of a weather model's run.</summary>
/// <param name="Path">The GRIB file's path below the provider's root.</param>
/// <param name="LeadHours">The hours from the run's start to the file's time.</param>
/// <param name="Member">Its ensemble member, or null when it holds several.</param>
/// <param name="IndexPath">The path of its index, if it has one.</param>
internal sealed record RunFile(string Path, int LeadHours, int? Member, string? IndexPath = null)
{
    /// <summary>
    /// A run is complete without its first step, which has no precipitation, and whose temperature the run before
    /// gives.
    /// </summary>
    public bool IsOptional => LeadHours == 0;
}
