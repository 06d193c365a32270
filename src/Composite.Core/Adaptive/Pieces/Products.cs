using System.Numerics;
using System.Runtime.CompilerServices;
using static Composite.Core.Adaptive.Pieces.PieceKind;
using Doubles = System.Numerics.Vector<double>;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// The sums of the precision times each product of two terms, for each kind of piece in turn, and their factors.
/// </summary>
internal sealed class Products : IDisposable
{
    /// <summary>
    /// A term is left out if the cells that are present leave less than this share of it unexplained, for a coordinate
    /// from −1 to 1.
    /// </summary>
    public const double LeastPivot = 1e-4;

    /// <summary>The products of a plain kind are these powers of its coordinate, so it has no more rows.</summary>
    private const int Moments = (2 * Terms) - 1;

    private readonly LadderSums sums;

    /// <summary>By row, the product as a polynomial in the coordinate of the block.</summary>
    private readonly double[] matrix = new double[Factors.Entries * Moments];
    private PieceKind kind = Ladder.Cell;
    private Rows<double> heads,
        blocks,
        joined;

    public Products(ReadOnlySpan<float> precision)
    {
        sums = new(precision.Length, Factors.Entries);
        joined = sums[Ladder.Cell];
        Span<double> single = joined.Span(0, 0, precision.Length);
        for (int cell = 0; cell < single.Length; cell++)
        {
            single[cell] = precision[cell];
        }
    }

    // The two terms of each row. The first seven rows are the moments of a plain kind in order.
    private static ReadOnlySpan<byte> Left => [0, 1, 1, 2, 2, 3, 3, 2, 3, 3];

    private static ReadOnlySpan<byte> Right => [0, 0, 1, 1, 2, 2, 3, 0, 0, 1];

    /// <summary>Goes on to the next kind of the ladder.</summary>
    public void Advance(PieceKind next)
    {
        if (next == Ladder.Cell)
        {
            return;
        }

        kind = next;
        (heads, blocks, joined) = (sums[kind.Head], sums[kind.Block], sums.Open(kind));
        Array.Clear(matrix);
        for (int row = 0; row < Factors.Entries; row++)
        {
            for (int pair = 0; pair < Terms * Terms; pair++)
            {
                (int a, int b) = Math.DivRem(pair, Terms);
                matrix[(row * Moments) + a + b] +=
                    kind.Matrix[(Left[row] * Terms) + a] * kind.Matrix[(Right[row] * Terms) + b];
            }
        }
    }

    /// <summary>Sums the kind at some runs of starts, and writes their factors if it is fitted.</summary>
    public void Write(int from, int to, Factors destination)
    {
        for (int row = 0; kind != Ladder.Cell && row < (kind.IsCusp ? Factors.Entries : Moments); row++)
        {
            ReadOnlySpan<double> c = matrix.AsSpan(row * Moments, Moments);
            Span<double> sum = joined.Span(row, from, to);
            AddFour(ref heads[row, from + kind.HeadAt], c[..Terms], ref blocks[0, from + kind.BlockAt], sum);
            if (c[4] != 0 || c[5] != 0 || c[6] != 0)
            {
                AddFour(ref sum[0], [0, c[4], c[5], c[6]], ref blocks[3, from + kind.BlockAt], sum);
            }
        }

        if (kind.Lengths > 0)
        {
            Eliminate(from, to, destination.Doubles);
            Invert(from, to, destination.Doubles);
            Round(from, to, destination);
        }
    }

    public void Dispose() => sums.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Inverse(Doubles pivot, Doubles least) =>
        Vector.ConditionalSelect(Vector.GreaterThan(pivot, least), Doubles.One / pivot, Doubles.Zero);

    /// <summary>From L and D⁻¹ to √D⁻¹·L⁻¹, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(int from, int to, Rows<double> factors)
    {
        nuint step = (nuint)factors.Stride;
        for (int start = from; start < to; start += Doubles.Count)
        {
            ref double f = ref factors[0, start];
            Doubles m10 = -Vector.LoadUnsafe(in f, step),
                m21 = -Vector.LoadUnsafe(in f, 4 * step),
                m32 = -Vector.LoadUnsafe(in f, 8 * step),
                l31 = Vector.LoadUnsafe(in f, 7 * step),
                m20 = (m21 * m10) - Vector.LoadUnsafe(in f, 3 * step),
                m30 = (m32 * m20) - (l31 * m10) - Vector.LoadUnsafe(in f, 6 * step);
            Doubles m11 = Vector.SquareRoot(Vector.LoadUnsafe(in f, 2 * step)),
                m22 = Vector.SquareRoot(Vector.LoadUnsafe(in f, 5 * step)),
                m33 = Vector.SquareRoot(Vector.LoadUnsafe(in f, 9 * step));
            Vector.SquareRoot(Vector.LoadUnsafe(in f)).StoreUnsafe(ref f);
            (m11 * m10).StoreUnsafe(ref f, step);
            m11.StoreUnsafe(ref f, 2 * step);
            (m22 * m20).StoreUnsafe(ref f, 3 * step);
            (m22 * m21).StoreUnsafe(ref f, 4 * step);
            m22.StoreUnsafe(ref f, 5 * step);
            (m33 * m30).StoreUnsafe(ref f, 6 * step);
            (m33 * ((m32 * m21) - l31)).StoreUnsafe(ref f, 7 * step);
            (m33 * m32).StoreUnsafe(ref f, 8 * step);
            m33.StoreUnsafe(ref f, 9 * step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Round(int from, int to, Factors factors)
    {
        for (int row = 0; row < Factors.Entries; row++)
        {
            ref double source = ref factors.Doubles[row, from];
            ref float destination = ref factors.Singles[row, from];
            for (nuint i = 0; i < (nuint)(to - from); i += (nuint)Vector<float>.Count)
            {
                Vector
                    .Narrow(Vector.LoadUnsafe(in source, i), Vector.LoadUnsafe(in source, i + (nuint)Doubles.Count))
                    .StoreUnsafe(ref destination, i);
            }
        }
    }

    /// <summary>A row plus four consecutive rows of the block, each times its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFour(ref double row, ReadOnlySpan<double> factors, ref double block, Span<double> sum)
    {
        Doubles a = new(factors[0]),
            b = new(factors[1]),
            c = new(factors[2]),
            d = new(factors[3]);
        ref double second = ref Unsafe.Add(ref block, blocks.Stride),
            third = ref Unsafe.Add(ref second, blocks.Stride),
            fourth = ref Unsafe.Add(ref third, blocks.Stride),
            result = ref sum[0];
        for (nuint i = 0; i < (nuint)sum.Length; i += (nuint)Doubles.Count)
        {
            Doubles total = Vector.MultiplyAddEstimate(a, Vector.LoadUnsafe(in block, i), Vector.LoadUnsafe(in row, i));
            total = Vector.MultiplyAddEstimate(b, Vector.LoadUnsafe(in second, i), total);
            total = Vector.MultiplyAddEstimate(c, Vector.LoadUnsafe(in third, i), total);
            Vector.MultiplyAddEstimate(d, Vector.LoadUnsafe(in fourth, i), total).StoreUnsafe(ref result, i);
        }
    }

    /// <summary>Writes the products as L·D·Lᵀ: the unit triangle L, with D⁻¹ on its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int from, int to, Rows<double> factors)
    {
        nuint stride = (nuint)joined.Stride,
            step = (nuint)factors.Stride,
            mixed = (kind.IsCusp ? Moments : 2u) * stride;
        double scale = kind.Extent * kind.Extent / 4;
        for (int start = from; start < to; start += Doubles.Count)
        {
            ref double g = ref joined[0, start],
                f = ref factors[0, start];
            Doubles mass = Vector.LoadUnsafe(in g),
                least = mass * (LeastPivot * scale),
                r0 = Inverse(mass, Doubles.Zero);
            Doubles g10 = Vector.LoadUnsafe(in g, stride),
                g20 = Vector.LoadUnsafe(in g, mixed),
                g30 = Vector.LoadUnsafe(in g, mixed + stride),
                l10 = g10 * r0,
                l20 = g20 * r0,
                l30 = g30 * r0;
            Doubles r1 = Inverse(Vector.LoadUnsafe(in g, 2 * stride) - (l10 * g10), least),
                g21 = Vector.LoadUnsafe(in g, 3 * stride) - (l20 * g10),
                g31 = Vector.LoadUnsafe(in g, mixed + (2 * stride)) - (l30 * g10),
                l21 = g21 * r1,
                l31 = g31 * r1;
            Doubles r2 = Inverse(Vector.LoadUnsafe(in g, 4 * stride) - (l20 * g20) - (l21 * g21), least * scale),
                g32 = Vector.LoadUnsafe(in g, 5 * stride) - (l30 * g20) - (l31 * g21),
                l32 = g32 * r2,
                rest = Vector.LoadUnsafe(in g, 6 * stride) - (l30 * g30) - (l31 * g31) - (l32 * g32);
            r0.StoreUnsafe(ref f);
            l10.StoreUnsafe(ref f, step);
            r1.StoreUnsafe(ref f, 2 * step);
            l20.StoreUnsafe(ref f, 3 * step);
            l21.StoreUnsafe(ref f, 4 * step);
            r2.StoreUnsafe(ref f, 5 * step);
            l30.StoreUnsafe(ref f, 6 * step);
            l31.StoreUnsafe(ref f, 7 * step);
            l32.StoreUnsafe(ref f, 8 * step);
            Inverse(rest, least * (scale * scale)).StoreUnsafe(ref f, 9 * step);
        }
    }
}
