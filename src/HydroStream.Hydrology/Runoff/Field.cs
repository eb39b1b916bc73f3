using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// Kernels run many independent columns (units, or units under several parameter sets) side by side. A field holds one
/// value for each, in blocks of lanes that start on a cache line: a block across two lines takes twice as long.
/// </summary>
internal readonly struct Field
{
    private const int LineBytes = 64;

    private readonly double[] _pinned;
    private readonly int _first;

    /// <summary>All zeros.</summary>
    public Field(int blocks)
    {
        (_pinned, Length) = (GC.AllocateArray<double>((blocks + 1) * Lanes.Count, pinned: true), blocks);
        _first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_pinned, 0) & (LineBytes - 1)) / sizeof(double);
    }

    /// <summary>In blocks.</summary>
    public int Length { get; }

    public ref Lanes this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Blocks[block];
    }

    public Span<Lanes> Blocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<double, Lanes>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_pinned), _first)),
                Length
            );
    }

    /// <summary>By column, with the padding of the last block.</summary>
    public Span<double> Scalars => _pinned.AsSpan(_first, Length * Lanes.Count);

    public static implicit operator Span<Lanes>(Field field) => field.Blocks;

    public static implicit operator ReadOnlySpan<Lanes>(Field field) => field.Blocks;

    public static int BlocksFor(int columns) => (columns + Lanes.Count - 1) / Lanes.Count;

    public static Field Zeros(int columns) => new(BlocksFor(columns));

    public static Field Of<T>(IReadOnlyList<T> columns, Func<T, double> value) =>
        Of(columns.Count, column => value(columns[column]));

    public static Field Of(int columns, Func<int, double> ofColumn) => Of(columns, 1, (column, _) => ofColumn(column));

    /// <summary>Several layers, one after the other. The padding repeats the last column, so that it computes something harmless.</summary>
    public static Field Of(int columns, int layers, Func<int, int, double> ofColumnAndLayer)
    {
        var field = new Field(BlocksFor(columns) * layers);
        var values = field.Scalars;
        for (var (i, width) = (0, BlocksFor(columns) * Lanes.Count); i < values.Length; i++)
        {
            values[i] = ofColumnAndLayer(Math.Min(i % width, columns - 1), i / width);
        }
        return field;
    }
}
