using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HydroStream.Hydrology.Terrain;

/// <summary>
/// Allocates arrays of millions of cells, in huge pages on Linux. With small pages, the page faults of the first access
/// would take longer than the work done on the array.
/// </summary>
internal static class LargeArray
{
    private const int HugePageBytes = 2 * 1024 * 1024;
    private const int MinAdvisedBytes = 4 * HugePageBytes;
    private const int ElementsPerFillTask = 2 * 1024 * 1024;

    /// <summary>The value of Linux's MADV_HUGEPAGE.</summary>
    private const int AdviseHugePages = 14;

    /// <summary>An array with arbitrary content. The caller must write every element.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(length);
        var bytes = (long)length * Unsafe.SizeOf<T>();
        if (OperatingSystem.IsLinux() && bytes > MinAdvisedBytes)
        {
            // This is only advice. If it is refused, or the array moves, nothing is lost but speed.
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(values, 0);
            var alignedStart = (start + HugePageBytes) & -HugePageBytes;
            _ = madvise(alignedStart, (nuint)(bytes - HugePageBytes), AdviseHugePages);
        }
        return values;
    }

    public static T[] Filled<T>(int length, T value)
        where T : unmanaged
    {
        var values = Uninitialized<T>(length);
        var taskCount = length / ElementsPerFillTask + 1;
        Parallel.For(0, taskCount, task =>
        {
            var start = task * ElementsPerFillTask;
            values.AsSpan(start, Math.Min(ElementsPerFillTask, length - start)).Fill(value);
        });
        return values;
    }

    [DllImport("libc"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int madvise(nint start, nuint bytes, int advice);
}
