using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Forecasting.Formats;

/// <summary>
/// Writes a table as CSV (RFC 4180), straight into bytes, since an export may have millions of cells.
/// </summary>
internal static class CsvTable
{
    private const int FlushBytes = 1 << 15;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static async Task Write(Table table, Stream target, CancellationToken cancellation)
    {
        var buffer = new ArrayBufferWriter<byte>();
        WriteRow(buffer, table, [.. table.Columns.Select(column => column.Name)]);
        foreach (var row in table.Rows)
        {
            WriteRow(buffer, table, row);
            if (buffer.WrittenCount >= FlushBytes)
            {
                await target.WriteAsync(buffer.WrittenMemory, cancellation);
                buffer.ResetWrittenCount();
            }
        }
        await target.WriteAsync(buffer.WrittenMemory, cancellation);
        await target.FlushAsync(cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteRow(ArrayBufferWriter<byte> buffer, Table table, object?[] row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            switch (row[i])
            {
                case double number:
                    buffer.Advance(NumberText.Write(number, buffer.GetSpan(NumberText.MostBytes)));
                    break;
                case DateTimeOffset time:
                    WriteText(buffer, table.Format(time));
                    break;
                case string text:
                    WriteText(buffer, Quote(EscapeFormula(text)));
                    break;
            }
            buffer.GetSpan(1)[0] = (byte)(i < row.Length - 1 ? ',' : '\n');
            buffer.Advance(1);
        }
    }

    private static void WriteText(ArrayBufferWriter<byte> buffer, string text) =>
        buffer.Advance(Encoding.UTF8.GetBytes(text, buffer.GetSpan(Encoding.UTF8.GetMaxByteCount(text.Length))));

    private static string Quote(string text) =>
        text is [' ', ..] or [.., ' '] || text.ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    /// <summary>A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.</summary>
    private static string EscapeFormula(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;
}
