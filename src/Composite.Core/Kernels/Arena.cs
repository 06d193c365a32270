using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>Aligned scratch memory outside the collected heap, all of which is given back at once.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLineBytes = 64;
    private const int HugePageBytes = 2 << 20;

    /// <summary>MADV_HUGEPAGE of Linux.</summary>
    private const int HugePageAdvice = 14;

    private static readonly nint Madvise =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? address
            : 0;

    private readonly List<nint> blocks = [];

    /// <summary>Room for a number of singles, which start undefined.</summary>
    public float* Allocate(long count)
    {
        nuint bytes = checked((nuint)(count * sizeof(float)));
        bool huge = bytes >= 2 * HugePageBytes;
        void* block = NativeMemory.AlignedAlloc(bytes, (nuint)(huge ? HugePageBytes : CacheLineBytes));
        blocks.Add((nint)block);
        if (huge && Madvise != 0)
        {
            // Only a hint, which spares a page fault for each 4 kB.
            _ = ((delegate* unmanaged<void*, nuint, int, int>)Madvise)(block, bytes, HugePageAdvice);
        }

        return (float*)block;
    }

    /// <summary>Room for several arrays of one length, which is a multiple of 16.</summary>
    public Planes Allocate(int count, long length)
    {
        // An odd number of cache lines apart, so that equal indices do not compete for one set of the cache.
        long stride = length | (CacheLineBytes / sizeof(float));
        return new(Allocate(count * stride), stride);
    }

    public void Dispose()
    {
        foreach (nint block in blocks)
        {
            NativeMemory.AlignedFree((void*)block);
        }

        blocks.Clear();
    }
}

/// <summary>Arrays of one length in an <see cref="Arena"/>.</summary>
internal readonly unsafe struct Planes(float* first, long stride)
{
    public float* this[int index] => first + (index * stride);
}
