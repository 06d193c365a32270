using System.Buffers;
using System.Runtime.CompilerServices;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Rows of numbers with one for each start of a piece, from a first start to an end.</summary>
internal readonly struct Rows<T>
{
    private readonly T[] values;
    private readonly int first;

    private Rows(T[] values, int first, int end) =>
        (this.values, this.first, Stride) = (values, first, Apart(first, end));

    /// <summary>The distance from one row to the next.</summary>
    public int Stride { get; }

    /// <summary>The number of a start in the first row.</summary>
    public ref T this[int start]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[start - first];
    }

    public static Rows<T> New(int rows, int first, int end) => new(new T[rows * Apart(first, end)], first, end);

    /// <summary>Rows of any values, which must be given back.</summary>
    public static Rows<T> Rent(int rows, int first, int end) =>
        new(ArrayPool<T>.Shared.Rent(rows * Apart(first, end)), first, end);

    public Span<T> Span(int row, int from, int to) => values.AsSpan((row * Stride) + from - first, to - from);

    public void Return() => ArrayPool<T>.Shared.Return(values);

    /// <summary>An odd number of runs, so that equal starts do not compete for one set of the cache.</summary>
    private static int Apart(int first, int end) => (end - first) | PieceKind.Run;
}
