using System.Buffers;
using System.Runtime.CompilerServices;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Rows within an array, with a number for each start of a piece from a first to an end.</summary>
internal readonly struct Rows<T>
    where T : unmanaged
{
    private const int CacheLineBytes = 64;

    private readonly T[] values;

    /// <summary>Takes the array, and the place in it of the first row's first start.</summary>
    public Rows(T[] values, int place, int first, int end) =>
        (this.values, Origin, Stride) = (values, place - first, Apart(first, end));

    /// <summary>The distance from one row to the next.</summary>
    public int Stride { get; }

    /// <summary>The place in the array that start 0 of the first row has, or would have.</summary>
    private int Origin { get; init; }

    public ref T this[int row, int start]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[Place(row, start)];
    }

    /// <summary>An odd number of runs, so that equal starts do not compete for one set of the cache.</summary>
    public static int Apart(int first, int end) => (end - first) | PieceKind.Run;

    public static Rows<T> New(int rows, int first, int end) => new(new T[rows * Apart(first, end)], 0, first, end);

    /// <summary>Rows of any values, which must be given back.</summary>
    public static Rows<T> Rent(int rows, int first, int end) =>
        new(Rent(rows * Apart(first, end), out int place), place, first, end);

    /// <summary>
    /// Room for so many numbers from a place on a cache line's boundary. Should the array move, only speed is lost.
    /// </summary>
    public static unsafe T[] Rent(int count, out int place)
    {
        T[] values = ArrayPool<T>.Shared.Rent(count + CacheLineBytes);
        place = (int)(-(nint)Unsafe.AsPointer(ref values[0]) & (CacheLineBytes - 1)) / sizeof(T);
        return values;
    }

    /// <summary>The same memory, for starts that are greater by so many.</summary>
    public Rows<T> Shifted(int starts) => this with { Origin = Origin - starts };

    /// <summary>Where a number is in the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Place(int row, int start) => Origin + (row * Stride) + start;

    public Span<T> Span(int row, int from, int to) => values.AsSpan(Place(row, from), to - from);

    /// <summary>Sets some starts of the first so many rows to zero.</summary>
    public void Clear(int rows, int from, int to)
    {
        for (int row = 0; row < rows && from < to; row++)
        {
            Span(row, from, to).Clear();
        }
    }

    public void Return() => ArrayPool<T>.Shared.Return(values);
}
