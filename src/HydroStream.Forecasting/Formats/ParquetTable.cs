using HydroStream.Forecasting.Tables;
using Parquet;
using Parquet.Schema;

namespace HydroStream.Forecasting.Formats;

/// <summary>Writes a table as Parquet, one row group at a time.</summary>
internal static class ParquetTable
{
    private const int RowsPerGroup = 50_000;

    public static async Task Write(Table table, Stream target, CancellationToken cancellation)
    {
        var fields = table.Columns.ConvertAll(ToField);
        using var spool = new Spool();
        await using (
            var writer = await ParquetWriter.CreateAsync(
                new ParquetSchema(fields),
                spool,
                cancellationToken: cancellation
            )
        )
        {
            // The table fills the same array for every row, so each row is copied.
            foreach (var rows in table.Rows.Select(row => row.ToArray()).Chunk(RowsPerGroup))
            {
                using (var group = writer.CreateRowGroup())
                {
                    foreach (var (i, field) in fields.Index())
                    {
                        await WriteColumn(group, field, table.Columns[i].Kind, rows, i, cancellation);
                    }
                }
                await spool.Drain(target, cancellation);
            }
        }
        await spool.Drain(target, cancellation);
    }

    private static DataField ToField(Column column) =>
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
            _ => new DataField<string>(column.Name),
        };

    private static async Task WriteColumn(
        ParquetRowGroupWriter group,
        DataField field,
        CellKind kind,
        object?[][] rows,
        int column,
        CancellationToken cancellation
    )
    {
        switch (kind)
        {
            case CellKind.Number:
                var numbers = Array.ConvertAll(rows, row => (double?)row[column]);
                await group.WriteAsync<double>(field, numbers, cancellationToken: cancellation);
                break;
            case CellKind.Time:
                var times = Array.ConvertAll(rows, row => ((DateTimeOffset?)row[column])?.UtcDateTime);
                await group.WriteAsync<DateTime>(field, times, cancellationToken: cancellation);
                break;
            default:
                var texts = Array.ConvertAll(rows, row => (string?)row[column]);
                await group.WriteAsync(field, texts);
                break;
        }
    }

    /// <summary>
    /// The library wants a stream that knows its position and takes synchronous writes, which a web response is not.
    /// </summary>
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
