using System.Runtime.InteropServices;

namespace HydroStream.Pipeline.Projection;

/// <summary>
/// What the store remembers of a point that InfluxDB was sent. Its layout is part of the store's format.
/// </summary>
/// <param name="UnixS">The point's time, in seconds since 1970.</param>
/// <param name="FieldBits">A bit for each field that the point has.</param>
/// <param name="Digest">A digest of its whole line.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SentPoint(long UnixS, uint FieldBits, uint Digest);

/// <summary>A point in InfluxDB's line protocol, and what is remembered of it once it is sent.</summary>
internal sealed record Point(string Line, SentPoint Sent)
{
    private const uint FnvOffsetBasis = 2166136261;
    private const uint FnvPrime = 16777619;

    /// <summary>The digest is 32-bit FNV-1a, because the framework's string hash differs between processes.</summary>
    public static Point Of(long unixS, uint fieldBits, string line)
    {
        var digest = FnvOffsetBasis;
        foreach (var letter in line)
        {
            digest = (digest ^ letter) * FnvPrime;
        }
        return new Point(line, new SentPoint(unixS, fieldBits, digest));
    }
}
