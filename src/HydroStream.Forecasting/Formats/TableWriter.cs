using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text.Json;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Forecasting.Formats;

/// <summary>The file formats in which a report can be written.</summary>
internal enum TableFormat
{
    Csv,
    Json,
    Parquet,
    Xlsx,
}

/// <summary>Writes tables as they are made, so that memory does not grow with them.</summary>
internal static class TableWriter
{
    private const int BufferBytes = 1 << 17;

    public static string MediaType(TableFormat format) =>
        format switch
        {
            TableFormat.Csv => "text/csv; charset=utf-8",
            TableFormat.Json => "application/json",
            TableFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            _ => "application/vnd.apache.parquet",
        };

    public static Task Write(Table table, TableFormat format, Stream target, CancellationToken cancellation) =>
        format switch
        {
            TableFormat.Csv => WriteCsv(table, target, cancellation),
            TableFormat.Json => WriteJson(table, target, cancellation),
            TableFormat.Xlsx => ExcelTable.Write(table, target, cancellation),
            _ => ParquetTable.Write(table, target, cancellation),
        };

    public static Task WriteCsv(Table table, Stream target, CancellationToken cancellation) =>
        CsvTable.Write(table, target, cancellation);

    /// <summary>An array with an object for each row.</summary>
    public static async Task WriteJson(Table table, Stream target, CancellationToken cancellation)
    {
        // A pipe lends its buffers from a pool; a writer of its own would grow one anew for every request.
        var pipe = PipeWriter.Create(
            target,
            new StreamPipeWriterOptions(minimumBufferSize: BufferBytes, leaveOpen: true)
        );
        var flushedBytes = 0L;
        using var json = new Utf8JsonWriter(pipe, new JsonWriterOptions { SkipValidation = true });
        var names = table.Columns.ConvertAll(column => JsonEncodedText.Encode(column.Name));
        json.WriteStartArray();
        foreach (var row in table.Rows)
        {
            WriteCells(json, table, names, row);
            if (json.BytesCommitted > flushedBytes)
            {
                json.Flush();
                flushedBytes = json.BytesCommitted;
                await pipe.FlushAsync(cancellation);
            }
        }
        json.WriteEndArray();
        json.Flush();
        await pipe.CompleteAsync();
    }

    public static async Task ToStandardOutput(Table table, CancellationToken cancellation)
    {
        await using var output = Console.OpenStandardOutput();
        await WriteCsv(table, output, cancellation);
    }

    public static async Task ToFile(Table table, string path, CancellationToken cancellation)
    {
        await using var file = File.Create(path);
        await WriteCsv(table, file, cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteCells(Utf8JsonWriter json, Table table, List<JsonEncodedText> names, object?[] row)
    {
        Span<byte> digits = stackalloc byte[NumberText.MostBytes];
        json.WriteStartObject();
        for (var i = 0; i < row.Length; i++)
        {
            json.WritePropertyName(names[i]);
            switch (row[i])
            {
                case double number:
                    json.WriteRawValue(digits[..NumberText.Write(number, digits)], skipInputValidation: true);
                    break;
                case DateTimeOffset time when table.Zone is not null:
                    json.WriteStringValue(table.Format(time));
                    break;
                case DateTimeOffset time:
                    json.WriteStringValue(time.UtcDateTime.AddTicks(-(time.UtcTicks % TimeSpan.TicksPerSecond)));
                    break;
                case var text:
                    json.WriteStringValue((string?)text);
                    break;
            }
        }
        json.WriteEndObject();
    }
}
