using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Reads a long table of flow piece by piece, since the cells of all its rows would take twenty times the memory of
/// their readings. That is done only for plain CSV whose pieces are all understood alike and join without a gap.
/// </summary>
internal static class LongFlowTable
{
    private const int PieceBytes = 1 << 18;
    private const int LeastPieces = 16;
    private const byte LineEnd = (byte)'\n';

    /// <summary>With these, a piece alone might not show the separator, the decimal mark or the end of a row.</summary>
    private static ReadOnlySpan<byte> DoubtfulBytes => "\";\t|\0"u8;

    /// <summary>Returns null for a table that must be read whole. That includes one with an error.</summary>
    public static TimeSeriesTable? TryRead(string source, byte[] bytes, TableRequest request)
    {
        var headingLength = bytes.AsSpan().IndexOf(LineEnd) + 1;
        var heading = bytes.AsSpan(0, headingLength);
        var isPlain = heading.Contains((byte)',') && !bytes.AsSpan().ContainsAny(DoubtfulBytes);
        if (request.Quantities is not [Quantity.Flow] || bytes.Length < LeastPieces * PieceBytes || !isPlain)
        {
            return null;
        }

        TimeSeriesTable? first = null;
        var readings = new List<Reading>(capacity: bytes.AsSpan().Count(LineEnd));
        var rest = bytes.AsSpan(headingLength);
        while (!rest.IsEmpty)
        {
            var length = rest.Length < 2 * PieceBytes ? rest.Length : rest[..PieceBytes].LastIndexOf(LineEnd) + 1;
            var rowCount = rest[..length].TrimEnd("\r\n"u8).Count(LineEnd) + 1;
            var piece = ReadPiece(source, [.. heading, .. rest[..length]], request);
            first ??= piece;
            if (piece is not { Series: [var series] } || first is null || !AreAlike(piece, first))
            {
                return null;
            }
            if (
                series.Readings.Count != rowCount
                || (readings.Count > 0 && readings[^1].End != series.Readings[0].Start)
            )
            {
                return null;
            }
            readings.AddRange(series.Readings);
            rest = rest[length..];
        }
        return first is null ? null : first with { Series = [first.Series[0] with { Readings = readings }] };
    }

    private static TimeSeriesTable? ReadPiece(string source, byte[] bytes, TableRequest request)
    {
        try
        {
            return TableReader.Read(source, bytes, request);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool AreAlike(TimeSeriesTable piece, TimeSeriesTable first) =>
        piece.Notes.SequenceEqual(first.Notes)
        && piece.Decisions.SequenceEqual(first.Decisions)
        && piece.Series[0] with { Readings = first.Series[0].Readings } == first.Series[0];
}
