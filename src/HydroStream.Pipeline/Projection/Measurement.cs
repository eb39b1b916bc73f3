using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace HydroStream.Pipeline.Projection;

/// <summary>One measurement in InfluxDB: its name, and how a row of results becomes a point.</summary>
/// <param name="name">The measurement's name.</param>
/// <param name="timeOf">The time of a row's point; null for rows that have no time.</param>
internal sealed class Measurement<TRow>(string name, Func<TRow, DateTimeOffset>? timeOf = null)
{
    /// <summary>The time given to points that have none, such as a site's position.</summary>
    private static readonly DateTimeOffset Timeless = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<Field> _fields = [];

    /// <summary>Adds a number of seven significant digits, as exports give it.</summary>
    /// <param name="bit">
    /// The field's place in <see cref="SentPoint.FieldBits"/>. It is stored, so it never changes.
    /// </param>
    /// <param name="field">The field's name.</param>
    /// <param name="value">Its value; null or NaN leaves the field out.</param>
    public Measurement<TRow> Number(int bit, string field, Func<TRow, double?> value) =>
        Add(bit, field, row =>
            value(row) is { } number && double.IsFinite(number) ? SignificantDigits.Round(number) : null
        );

    /// <summary>Adds a number with all its digits.</summary>
    public Measurement<TRow> Exact(int bit, string field, Func<TRow, double?> value) =>
        Add(bit, field, row => value(row) is { } number && double.IsFinite(number) ? number : null);

    /// <summary>Adds a time, as milliseconds since 1970.</summary>
    public Measurement<TRow> Time(int bit, string field, Func<TRow, DateTimeOffset?> value) =>
        Exact(bit, field, row => value(row)?.ToUnixTimeMilliseconds());

    public Measurement<TRow> Text(int bit, string field, Func<TRow, string?> value) =>
        Add(bit, field, row => value(row)?.ReplaceLineEndings(" "));

    /// <summary>Makes the points of one series, within one chunk of time or over all of it.</summary>
    public PointBatch Batch(string basinId, SeriesTag series, IEnumerable<TRow> rows, Hour? chunk = null)
    {
        var key = new PointBatchKey(name, series.Tag, series.Id, chunk?.Index);
        var tagged = PointData
            .Measurement(name)
            .Tag("basin", InfluxConnection.Tag(basinId))
            .Tag(series.Tag, InfluxConnection.Tag(series.Id));
        var points = new List<Point>();
        foreach (var row in rows)
        {
            var unixS = (timeOf?.Invoke(row) ?? Timeless).ToUnixTimeSeconds();

            // A series holds one point for each time, so rows that share a time are put a second apart.
            if (points.Count > 0)
            {
                unixS = Math.Max(unixS, points[^1].Sent.UnixS + 1);
            }
            var isInChunk =
                chunk is null || key.Hours.Contains(Hour.Containing(DateTimeOffset.FromUnixTimeSeconds(unixS)));
            if (isInChunk && ToPoint(tagged, unixS, row) is { } point)
            {
                points.Add(point);
            }
        }
        return new PointBatch(key, tagged, _fields.ToDictionary(field => field.Name, field => field.Bit), points);
    }

    /// <summary>Returns null for a row without any value, since InfluxDB has no empty points.</summary>
    private Point? ToPoint(PointData tagged, long unixS, TRow row)
    {
        var point = tagged.Timestamp(unixS, WritePrecision.S);
        var fieldBits = 0u;
        foreach (var field in _fields)
        {
            if (field.ValueOf(row) is { } value)
            {
                point = value is double number ? point.Field(field.Name, number) : point.Field(field.Name, $"{value}");
                fieldBits |= 1u << field.Bit;
            }
        }
        return fieldBits == 0 ? null : Point.Of(unixS, fieldBits, point.ToLineProtocol());
    }

    private Measurement<TRow> Add(int bit, string field, Func<TRow, object?> valueOf)
    {
        _fields.Add(new Field(bit, field, valueOf));
        return this;
    }

    private sealed record Field(int Bit, string Name, Func<TRow, object?> ValueOf);
}
