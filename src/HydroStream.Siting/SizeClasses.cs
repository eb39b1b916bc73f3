namespace HydroStream.Siting;

/// <summary>The country whose classes of plant size and head are reported.</summary>
internal enum SizeClasses
{
    Portugal,
    Ethiopia,
}
