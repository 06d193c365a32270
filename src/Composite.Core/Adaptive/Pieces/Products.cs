using System.Numerics;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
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

    /// <summary>A signal of this many cells has a whole run of inner starts for every kind.</summary>
    private const int Long = Ladder.Longest + Run;

    private readonly PieceKind[] kinds;
    private readonly LadderSums sums;
    private readonly int end;

    public Products(PieceKind[] kinds, ReadOnlySpan<float> precision)
    {
        (this.kinds, end) = (kinds, End(precision.Length));
        sums = new LadderSums(kinds, precision.Length, Factors.Entries);
        Span<double> single = sums.OpenFirst().Span(0, 0, precision.Length);
        for (int cell = 0; cell < single.Length; cell++)
        {
            single[cell] = precision[cell];
        }
    }

    // The two terms of each row. For a plain kind, the first seven rows are the moments in order.
    private static ReadOnlySpan<byte> Left => [0, 1, 1, 2, 2, 3, 3, 2, 3, 3];

    private static ReadOnlySpan<byte> Right => [0, 0, 1, 1, 2, 2, 3, 0, 0, 1];

    /// <summary>By kind, the factors for a precision of 1, which all long signals share.</summary>
    public static Factors[] OfEven(PieceKind[] kinds, int cells)
    {
        Factors[] shared = Plans.Of(new Even(Math.Min(cells, Long)));
        var factors = new Factors[shared.Length];
        for (int index = 0; index < factors.Length; index++)
        {
            int alike = (cells - kinds[index].Length) & -Run;
            factors[index] = shared[index] with { Alike = alike, Skipped = Math.Max(0, cells - Long) };
        }

        return factors;
    }

    /// <summary>Goes on to the next kind, and writes its factors if it is fitted.</summary>
    public void Advance(int index, Factors destination)
    {
        PieceKind kind = kinds[index];
        if (index > 0)
        {
            Join(kind, sums[kind.Head], sums[kind.Block], sums.Open(index));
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
            ref double head = ref heads[start + kind.HeadAt],
                block = ref blocks[start + kind.BlockAt],
                sum = ref joined[start];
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
            ref double g = ref products[start],
                f = ref factors[start];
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
            f00.StoreUnsafe(ref f);
            f10.StoreUnsafe(ref f, to);
            f11.StoreUnsafe(ref f, 2 * to);
            f20.StoreUnsafe(ref f, 3 * to);
            f21.StoreUnsafe(ref f, 4 * to);
            f22.StoreUnsafe(ref f, 5 * to);
            f30.StoreUnsafe(ref f, 6 * to);
            f31.StoreUnsafe(ref f, 7 * to);
            f32.StoreUnsafe(ref f, 8 * to);
            InverseRoot(rest, least * (scale * scale)).StoreUnsafe(ref f, 9 * to);
        }
    }

    private sealed record Even(int Cells) : IRecipe<Factors[]>
    {
        public Factors[] Make()
        {
            // A run of missing cells follows, as the runs of a longer signal may end elsewhere.
            float[] precision = new float[Cells + Run];
            precision.AsSpan(0, Cells).Fill(1);
            PieceKind[] kinds = Ladder.Within(Cells);
            using var products = new Products(kinds, precision);
            var factors = new Factors[kinds.Length];
            for (int index = 0; index < kinds.Length; index++)
            {
                (int first, int rows) = (kinds[index].First, kinds[index].Lengths > 0 ? Factors.Entries : 0);
                factors[index] = new(
                    Rows<double>.New(rows, first, products.end),
                    Rows<float>.New(rows, first, products.end)
                );
                products.Advance(index, factors[index]);
            }

            return factors;
        }
    }
}
