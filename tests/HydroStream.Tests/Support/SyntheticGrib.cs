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

    public byte SecondLevelType { get; init; } = 255;

    /// <summary>Section 3 of another grid than the usual one.</summary>
    public byte[]? Grid { get; init; }

    /// <summary>A value for each cell of that grid, or NaN for one that the bitmap leaves out.</summary>
    public float[]? CellValues { get; init; }

    /// <summary>Template 3.101, with a UUID of one repeated byte.</summary>
    public static byte[] TriangularGrid(int cellCount, byte uuidByte) =>
        Section(3, [0], N(cellCount, 4), [0, 0], N(101, 2), [6], N(47, 3), [1], [.. Enumerable.Repeat(uuidByte, 16)]);

    /// <summary>Template 3.40 for the whole globe, with rows of 4, 8, 8 and 4 cells.</summary>
    public static byte[] ReducedGaussianGrid()
    {
        const long FirstLatitude = 59_444_408;
        const long SignBit = 1L << 31;
        byte[] shape = [6, .. new byte[15], .. N(-1, 4), .. N(4, 4), .. N(0, 4), .. N(-1, 4)];
        byte[] corners =
        [
            .. N(FirstLatitude, 4),
            .. N(0, 4),
            0,
            .. N(SignBit + FirstLatitude, 4),
            .. N(315_000_000, 4),
        ];
        byte[] rows = [.. N(-1, 4), .. N(2, 4), 0, .. N(4, 2), .. N(8, 2), .. N(8, 2), .. N(4, 2)];
        return Section(3, [0], N(24, 4), [2, 1], N(40, 2), shape, corners, rows);
    }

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
            .. first.Grid
                ?? Section(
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
                [SecondLevelType, 255],
                N(-1, 4),
                ensemble,
                window
            ),
            .. CellValues is null ? UniformData() : CellData(CellValues),
        ];
    }

    private byte[] UniformData() =>
        [
            .. Section(5, N(12, 4), N(0, 2), N(BitConverter.SingleToInt32Bits(Value), 4), N(0, 4), [8, 0]),
            .. Section(6, [255]),
            .. Section(7, new byte[12]),
        ];

    /// <summary>Template 5.4 holds plain floating-point numbers.</summary>
    private static byte[] CellData(float[] values)
    {
        var present = Array.FindAll(values, float.IsFinite);
        var bitmap = values
            .Chunk(8)
            .Select(cells => (byte)cells.Select((value, i) => float.IsFinite(value) ? 128 >> i : 0).Sum());
        return
        [
            .. Section(5, N(present.Length, 4), N(4, 2), [1]),
            .. Section(6, [0], [.. bitmap]),
            .. Section(7, [.. present.Select(value => N(BitConverter.SingleToInt32Bits(value), 4))]),
        ];
    }
}
