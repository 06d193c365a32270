using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Singles on a cache line's boundary, borrowed from a pool. Finite values lie on either side, so that a loop
/// may read past an end and multiply by zero instead of branching.
/// </summary>
internal sealed unsafe class Field(FieldPool pool, float* first, int capacity, int count) : IDisposable
{
    /// <summary>How many cells may be read before the first and after the last.</summary>
    public const int Guard = 1024;

    private int returned;

    public int Count => count;

    public Span<float> Values => new(first, Count);

    public bool HasZero => Bits.ContainsAny(0, int.MinValue);

    public bool IsZero => !Bits.ContainsAnyExcept(0, int.MinValue);

    /// <summary>Integers are searched with vectors, and singles are not. Zero has two patterns of bits.</summary>
    private Span<int> Bits => MemoryMarshal.Cast<float, int>(Values);

    public ref float this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref first[index];
    }

    public static void Dispose(Field[] fields)
    {
        foreach (Field field in fields)
        {
            field.Dispose();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Span(int start, int length) => Values.Slice(start, length);

    /// <summary>A field is one loan. Ending it twice would lend its memory to two borrowers.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref returned, 1) == 0)
        {
            pool.Return(first, capacity);
        }
    }
}
