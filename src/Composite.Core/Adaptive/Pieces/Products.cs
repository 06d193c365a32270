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

    /// <summary>The powers of a plain kind's coordinate that its products hold.</summary>
    private const int Moments = (2 * Terms) - 1;

    private readonly LadderSums sums;
    private readonly int end;

    public Products(ReadOnlySpan<float> precision)
    {
        (sums, end) = (new(precision.Length, Factors.Entries), End(precision.Length));
        Span<double> single = sums[Ladder.Cell].Span(0, 0, precision.Length);
        for (int cell = 0; cell < single.Length; cell++)
        {
            single[cell] = precision[cell];
        }
    }

    // The two terms of each row. For a plain kind, the first seven rows are the moments in order.
    private static ReadOnlySpan<byte> Left => [0, 1, 1, 2, 2, 3, 3, 2, 3, 3];

    private static ReadOnlySpan<byte> Right => [0, 0, 1, 1, 2, 2, 3, 0, 0, 1];

    /// <summary>Goes on to the next kind, and writes its factors if it is fitted.</summary>
    public void Advance(PieceKind kind, Factors destination)
    {
        if (kind != Ladder.Cell)
        {
            Join(kind, sums[kind.Head], sums[kind.Block], sums.Open(kind));
        }

        if (kind.Lengths > 0)
        {
            Factor(kind, sums[kind], destination.Doubles);
            for (int row = 0; row < Factors.Entries; row++)
            {
                Round(destination.Doubles.Span(row, kind.First, end), destination.Singles.Span(row, kind.First, end));
            }
        }
    }

    public void Dispose() => sums.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Round(Span<double> source, Span<float> destination)
    {
        for (int i = 0; i < source.Length; i += Vector<float>.Count)
        {
            Vector
                .Narrow(Vector.LoadUnsafe(in source[i]), Vector.LoadUnsafe(in source[i + Doubles.Count]))
                .StoreUnsafe(ref destination[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles InverseRoot(Doubles pivot, Doubles least) =>
        Vector.ConditionalSelect(Vector.GreaterThan(pivot, least), Doubles.One / Vector.SquareRoot(pivot), Doubles.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(PieceKind kind, Rows<double> heads, Rows<double> blocks, Rows<double> joined)
    {
        Span<double> matrix = stackalloc double[Factors.Entries * Moments];
        for (int row = 0; row < Factors.Entries; row++)
        {
            for (int pair = 0; pair < Terms * Terms; pair++)
            {
                (int a, int b) = Math.DivRem(pair, Terms);
                matrix[(row * Moments) + a + b] +=
                    kind.Matrix[(Left[row] * Terms) + a] * kind.Matrix[(Right[row] * Terms) + b];
            }
        }

        nuint stride = (nuint)joined.Stride;
        for (int start = kind.First; start < end; start += Doubles.Count)
        {
            ref double head = ref heads[0, start + kind.HeadAt],
                block = ref blocks[0, start + kind.BlockAt],
                sum = ref joined[0, start];
            Doubles m0 = Vector.LoadUnsafe(in block),
                m1 = Vector.LoadUnsafe(in block, stride),
                m2 = Vector.LoadUnsafe(in block, 2 * stride),
                m3 = Vector.LoadUnsafe(in block, 3 * stride),
                m4 = Vector.LoadUnsafe(in block, 4 * stride),
                m5 = Vector.LoadUnsafe(in block, 5 * stride),
                m6 = Vector.LoadUnsafe(in block, 6 * stride);
            for (int row = 0; row < Factors.Entries; row++)
            {
                ReadOnlySpan<double> c = matrix.Slice(row * Moments, Moments);
                Doubles low = Vector.MultiplyAddEstimate(m0, new(c[0]), Vector.LoadUnsafe(in head, (nuint)row * stride)),
                    high = m4 * c[4];
                low = Vector.MultiplyAddEstimate(m1, new(c[1]), low);
                low = Vector.MultiplyAddEstimate(m2, new(c[2]), low);
                low = Vector.MultiplyAddEstimate(m3, new(c[3]), low);
                high = Vector.MultiplyAddEstimate(m5, new(c[5]), high);
                high = Vector.MultiplyAddEstimate(m6, new(c[6]), high);
                (low + high).StoreUnsafe(ref sum, (nuint)row * stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(PieceKind kind, Rows<double> products, Rows<double> factors)
    {
        nuint from = (nuint)products.Stride,
            to = (nuint)factors.Stride;
        double scale = kind.Extent * kind.Extent / 4;
        for (int start = kind.First; start < end; start += Doubles.Count)
        {
            ref double g = ref products[0, start],
                f = ref factors[0, start];
            Doubles mass = Vector.LoadUnsafe(in g),
                least = mass * (LeastPivot * scale),
                f00 = InverseRoot(mass, Doubles.Zero);
            Doubles f10 = Vector.LoadUnsafe(in g, from) * f00,
                f20 = Vector.LoadUnsafe(in g, 7 * from) * f00,
                f30 = Vector.LoadUnsafe(in g, 8 * from) * f00;
            Doubles f11 = InverseRoot(Vector.LoadUnsafe(in g, 2 * from) - (f10 * f10), least),
                f21 = (Vector.LoadUnsafe(in g, 3 * from) - (f20 * f10)) * f11,
                f31 = (Vector.LoadUnsafe(in g, 9 * from) - (f30 * f10)) * f11;
            Doubles f22 = InverseRoot(Vector.LoadUnsafe(in g, 4 * from) - (f20 * f20) - (f21 * f21), least * scale),
                f32 = (Vector.LoadUnsafe(in g, 5 * from) - (f30 * f20) - (f31 * f21)) * f22,
                rest = Vector.LoadUnsafe(in g, 6 * from) - (f30 * f30) - (f31 * f31) - (f32 * f32);
            Doubles f33 = InverseRoot(rest, least * (scale * scale));

            // So far the factor with its diagonal inverted. Each row of its inverse follows from those before.
            Doubles m10 = -f11 * f10 * f00,
                m20 = -f22 * ((f20 * f00) + (f21 * m10)),
                m21 = -f22 * f21 * f11;
            f00.StoreUnsafe(ref f);
            m10.StoreUnsafe(ref f, to);
            f11.StoreUnsafe(ref f, 2 * to);
            m20.StoreUnsafe(ref f, 3 * to);
            m21.StoreUnsafe(ref f, 4 * to);
            f22.StoreUnsafe(ref f, 5 * to);
            (-f33 * ((f30 * f00) + (f31 * m10) + (f32 * m20))).StoreUnsafe(ref f, 6 * to);
            (-f33 * ((f31 * f11) + (f32 * m21))).StoreUnsafe(ref f, 7 * to);
            (-f33 * f32 * f22).StoreUnsafe(ref f, 8 * to);
            f33.StoreUnsafe(ref f, 9 * to);
        }
    }
}
