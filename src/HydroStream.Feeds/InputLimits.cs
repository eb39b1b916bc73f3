namespace HydroStream.Feeds;

/// <summary>Bounds on input, far above real use, so that a wrong file is refused before it fills the memory.</summary>
internal static class InputLimits
{
    public const long TableBytes = 256L << 20;
    public const long UnpackedBytes = 1L << 30;

    /// <summary>The size of a bzip2-compressed GRIB file after unpacking.</summary>
    public const long PackedGribBytes = 256L << 20;
    public const long GribBytes = 2000L << 20;
    public const long ReplyBytes = 256L << 20;

    /// <summary>How much of a file is read to reach the wanted parts, from a server that ignores Range.</summary>
    public const long SkippedBytes = 8L << 30;
    public const int TableRows = 5_000_000;
    public const int LineCharacters = 100_000;
    public const long GridCells = 400_000_000;

    /// <summary>Refuses input over a limit, with a message that names what was measured and gives advice.</summary>
    public static void Check(string source, string what, long actual, long limit, string advice)
    {
        if (actual > limit)
        {
            throw new InputException($"{source}: {what} is over the limit of {limit:N0}. {advice}");
        }
    }
}
