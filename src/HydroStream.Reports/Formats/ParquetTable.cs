using HydroStream.Forecasting.Tables;
using Parquet;
using Parquet.Schema;

namespace HydroStream.Reports.Formats;

internal static class ParquetTable
{
    private const int RowsPerGroup = 50_000;

    public static async Task Write(Table table, Stream target, CancellationToken cancellation)
    {
        var fields = table.Columns.ConvertAll(column =>
            column.Kind switch
            {
                CellKind.Number => new DataField<double?>(column.Name),
                CellKind.Time => new DateTimeDataField(
                    column.Name,
                    DateTimeFormat.Timestamp,
                    isAdjustedToUTC: true,
                    DateTimeTimeUnit.Millis,
                    isNullable: true
                ),
                _ => (DataField)new DataField<string>(column.Name),
            }
        );

        using var pending = new Spool();
        await using (
            var writer = await ParquetWriter.CreateAsync(new(fields), pending, cancellationToken: cancellation)
        )
        {
            foreach (var rows in table.Rows.Select(row => row.ToArray()).Chunk(RowsPerGroup))
            {
                using (var group = writer.CreateRowGroup())
                {
                    foreach (var (i, field) in fields.Index())
                    {
                        await (
                            table.Columns[i].Kind switch
                            {
                                CellKind.Number => group.WriteAsync<double>(
                                    field,
                                    Array.ConvertAll(rows, row => (double?)row[i]),
                                    cancellationToken: cancellation
                                ),
                                CellKind.Time => group.WriteAsync<DateTime>(
                                    field,
                                    Array.ConvertAll(rows, row => ((DateTimeOffset?)row[i])?.UtcDateTime),
                                    cancellationToken: cancellation
                                ),
                                _ => group.WriteAsync(field, Array.ConvertAll(rows, row => (string?)row[i])),
                            }
                        );
                    }
                }
                await pending.Drain(target, cancellation);
            }
        }
        await pending.Drain(target, cancellation);
    }

    /// <summary>The library wants a stream that knows its position and takes synchronous writes, which a web response is not.</summary>
    private sealed class Spool : MemoryStream
    {
        private long _drained;

        public override long Position
        {
            get => _drained + base.Position;
            set => base.Position = value - _drained;
        }

        public async Task Drain(Stream target, CancellationToken cancellation)
        {
            await target.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellation);
            _drained += Length;
            SetLength(0);
        }
    }
}
