using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HydroStream.Hydrology;

/// <summary>
/// An array of doubles laid out for SIMD, with one value for each column. A column is one independent simulation: a
/// unit (the land that drains to one reach) under one parameter set. Columns are computed eight at a time, in a block
/// of type <c>Lanes</c>, the project's alias for <c>Vector512&lt;double&gt;</c>. Each block starts on a cache line,
/// because a block that lies across two lines takes twice as long.
/// </summary>
internal readonly struct LaneArray
{
    private const int CacheLineBytes = 64;

    private readonly double[] _pinned;
    private readonly int _first;

    /// <summary>Allocates blocks of zeros.</summary>
    public LaneArray(int blocks)
    {
        // One spare block leaves room to move the start up to the next cache line.
        _pinned = GC.AllocateArray<double>((blocks + 1) * Lanes.Count, pinned: true);
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(_pinned, 0);
        var bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        _first = bytesToNextLine / sizeof(double);
        Length = blocks;
    }

    /// <summary>The number of blocks.</summary>
    public int Length { get; }

    public ref Lanes this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Blocks[block];
    }

    public Span<Lanes> Blocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var firstValue = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_pinned), _first);
            return MemoryMarshal.CreateSpan(ref Unsafe.As<double, Lanes>(ref firstValue), Length);
        }
    }

    /// <summary>The values by column, including the padding of the last block.</summary>
    public Span<double> Scalars => _pinned.AsSpan(_first, Length * Lanes.Count);

    public static implicit operator Span<Lanes>(LaneArray array) => array.Blocks;

    public static implicit operator ReadOnlySpan<Lanes>(LaneArray array) => array.Blocks;

    public static int BlocksFor(int columns) => (columns + Lanes.Count - 1) / Lanes.Count;

    public static LaneArray Zeros(int columns) => new(BlocksFor(columns));

    public static LaneArray Of<T>(IReadOnlyList<T> columns, Func<T, double> value) =>
        Of(columns.Count, column => value(columns[column]));

    public static LaneArray Of(int columns, Func<int, double> ofColumn) =>
        Of(columns, layers: 1, (column, _) => ofColumn(column));

    /// <summary>
    /// Lays several layers one after the other. Each layer's padding repeats its last column, so that the spare lanes
    /// compute something harmless.
    /// </summary>
    public static LaneArray Of(int columns, int layers, Func<int, int, double> ofColumnAndLayer)
    {
        var array = new LaneArray(BlocksFor(columns) * layers);
        var values = array.Scalars;
        var layerWidth = BlocksFor(columns) * Lanes.Count;
        for (var i = 0; i < values.Length; i++)
        {
            var column = Math.Min(i % layerWidth, columns - 1);
            var layer = i / layerWidth;
            values[i] = ofColumnAndLayer(column, layer);
        }
        return array;
    }
}
