using System.Buffers.Binary;

namespace HydroStream.Tests.Support;

/// <summary>
/// GRIB 2 messages written by hand from the WMO's tables: 4 × 3 cells from 48° N, 358° E, 1° apart, across longitude 0.
/// </summary>
internal sealed record SyntheticGrib(
    DateTimeOffset Run,
    int Category,
    int Parameter,
    int StartMinutes,
    int EndMinutes,
    float Value
)
{
    public int Centre { get; init; } = 7;

    public (int Type, int Value) Level { get; init; } = (1, 0);

    public int WestDeg { get; init; } = 358;

    public int? Member { get; init; }

    public static SyntheticGrib Rain(DateTimeOffset run, double fromHours, double toHours, double mm) =>
        new(run, 1, 8, (int)(fromHours * 60), (int)(toHours * 60), (float)mm);

    public static SyntheticGrib Air(DateTimeOffset run, int hours, double celsius) =>
        new(run, 0, 0, hours * 60, hours * 60, (float)(celsius + 273.15)) { Level = (103, 2) };

    public static SyntheticGrib Ground(DateTimeOffset run, float heightM) => new(run, 3, 5, 0, 0, heightM);

    /// <summary>One message, whose later fields repeat only sections 4 to 7.</summary>
    public static byte[] Message(params SyntheticGrib[] fields)
    {
        var first = fields[0];
        byte[] sections =
        [
            .. Section(1, N(first.Centre, 2), N(0, 2), [4, 0, 1], Time(first.Run), [0, 1]),
            .. Section(
                3,
                [0],
                N(12, 4),
                [0, 0],
                N(0, 2),
                [6],
                new byte[15],
                N(4, 4),
                N(3, 4),
                N(0, 4),
                N(-1, 4),
                N(48_000_000, 4),
                N(first.WestDeg * 1_000_000, 4),
                [48],
                N(46_000_000, 4),
                N((first.WestDeg + 3) % 360 * 1_000_000, 4),
                N(1_000_000, 4),
                N(1_000_000, 4),
                [0]
            ),
            .. fields.SelectMany(field => field.Product()),
        ];
        return [.. "GRIB"u8, 0, 0, 0, 2, .. N(sections.Length + 20, 8), .. sections, .. "7777"u8];
    }

    public byte[] Bytes() => Message(this);

    private static byte[] N(long value, int length)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes[^length..];
    }

    private static byte[] Time(DateTimeOffset time) =>
        [.. N(time.Year, 2), (byte)time.Month, (byte)time.Day, (byte)time.Hour, (byte)time.Minute, 0];

    private static byte[] Section(byte number, params byte[][] parts) =>
        [.. N(parts.Sum(part => part.Length) + 5, 4), number, .. parts.SelectMany(part => part)];

    private byte[] Product()
    {
        var total = Category == 1;
        byte[] ensemble = Member is { } member ? [3, (byte)member, 50] : [];
        byte[] window = total
            ?
            [
                .. Time(Run.AddMinutes(EndMinutes)),
                1,
                .. N(0, 4),
                1,
                2,
                0,
                .. N(EndMinutes - StartMinutes, 4),
                255,
                .. N(0, 4),
            ]
            : [];
        var template = (total, Member is not null) switch
        {
            (true, true) => 11,
            (true, false) => 8,
            (false, true) => 1,
            _ => 0,
        };
        return
        [
            .. Section(
                4,
                N(0, 2),
                N(template, 2),
                [(byte)Category, (byte)Parameter, 2, 0, 96, 0, 0, 0, 0],
                N(StartMinutes, 4),
                [(byte)Level.Type, 0],
                N(Level.Value, 4),
                [255, 255],
                N(-1, 4),
                ensemble,
                window
            ),
            .. Section(5, N(12, 4), N(0, 2), N(BitConverter.SingleToInt32Bits(Value), 4), N(0, 4), [8, 0]),
            .. Section(6, [255]),
            .. Section(7, new byte[12]),
        ];
    }
}
