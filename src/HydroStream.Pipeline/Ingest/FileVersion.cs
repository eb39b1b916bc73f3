namespace HydroStream.Pipeline.Ingest;

/// <summary>One version of a file, or one reply of a provider, as the origin of stored values.</summary>
/// <param name="Name">What tells it from the other files of its source.</param>
/// <param name="PreviousHours">The hours that its previous version could affect.</param>
/// <param name="Change">How it differs from that version.</param>
internal sealed record FileVersion(string Name, HourRange PreviousHours, FileChange Change);

internal enum FileChange
{
    /// <summary>The file is new, or its contents have changed.</summary>
    Contents,

    /// <summary>The file is the same, and the settings for reading it have changed.</summary>
    Settings,

    /// <summary>Both have changed, so this may well be another file that has the same name.</summary>
    Both,
}
