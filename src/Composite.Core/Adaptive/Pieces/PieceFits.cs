using System.Numerics;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static Composite.Core.Adaptive.Pieces.PieceKind;
using Doubles = System.Numerics.Vector<double>;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Fits every kind of piece at every start by least squares, at one cost whatever its length.</summary>
internal static class PieceFits
{
    /// <summary>The sums of precision times value times each term, and then of precision times squared value.</summary>
    private const int Sums = Terms + 1;

    /// <summary>A residual counts as no more than this, so that sums of scores are finite.</summary>
    private const double GreatestResidual = 1e20;

    /// <param name="work">The vector width and the cancellation.</param>
    /// <param name="values">The signal.</param>
    /// <param name="precision">That of each cell, or none if it is 1.</param>
    /// <param name="variance">The variance of a cell of precision 1.</param>
    /// <param name="tuning">The costs.</param>
    public static PieceTable Of(
        Workload work,
        ReadOnlySpan<float> values,
        ReadOnlySpan<float> precision,
        double variance,
        PieceTuning tuning
    )
    {
        var pieces = new PieceTable(values.Length);
        using var sums = new LadderSums(values.Length, Sums);
        pieces.Centre = Start(values, precision, sums[Ladder.Cell]);
        using var metric = new Metric(values.Length, precision);
        foreach (PieceKind kind in pieces.Kinds)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (Rows<double> heads, Rows<double> blocks) = (sums[kind.Head], sums[kind.Block]);
            Rows<double> joined = kind == Ladder.Cell ? heads : sums.Open(kind);
            Prior prior = kind.Lengths > 0 ? new(kind, variance, tuning) : default;

            // A few starts go through all steps at a time, and so stay in the first-level cache.
            for (int from = kind.First; from < pieces.End; from += Degrees.Stretch)
            {
                int to = Math.Min(from + Degrees.Stretch, pieces.End);
                Factors factors = metric.Next(kind, from, to);
                if (kind != Ladder.Cell)
                {
                    Join(kind, heads, blocks, joined, from, to);
                }

                if (kind.Lengths > 0)
                {
                    Project(kind, joined, factors, pieces[kind], from, to);
                    Simd.Run(work.Width, new Degrees(pieces[kind], in factors, prior, from, to));
                }
            }
        }

        return pieces;
    }

    /// <summary>Writes the sums of the single cells, for values less their mean, which it returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Start(ReadOnlySpan<float> values, ReadOnlySpan<float> precision, Rows<double> single)
    {
        double sum = 0;
        foreach (float value in values)
        {
            sum += value;
        }

        double mean = (float)(sum / values.Length);
        Span<double> weighted = single.Span(0, 0, values.Length),
            squares = single.Span(Terms, 0, values.Length);
        for (int cell = 0; cell < values.Length; cell++)
        {
            weighted[cell] = (precision.IsEmpty ? 1 : precision[cell]) * (values[cell] - mean);
            squares[cell] = weighted[cell] * (values[cell] - mean);
        }

        return (float)mean;
    }

    /// <summary>The first term is 1 in every kind, and the squares have no term, so those sums just add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(
        PieceKind kind,
        Rows<double> heads,
        Rows<double> blocks,
        Rows<double> joined,
        int from,
        int to
    )
    {
        ReadOnlySpan<double> m = kind.Matrix.AsSpan(0, Terms * Terms);
        nuint stride = (nuint)joined.Stride;
        ref double head = ref heads[0, from + kind.HeadAt],
            block = ref blocks[0, from + kind.BlockAt],
            sum = ref joined[0, from];
        for (nuint i = 0; i < (nuint)(to - from); i += (nuint)Doubles.Count)
        {
            nuint at = i;
            Doubles b0 = Vector.LoadUnsafe(in block, at),
                b1 = Vector.LoadUnsafe(in block, at + stride),
                b2 = Vector.LoadUnsafe(in block, at + (2 * stride)),
                b3 = Vector.LoadUnsafe(in block, at + (3 * stride));
            (Vector.LoadUnsafe(in head, at) + b0).StoreUnsafe(ref sum, at);
            at += stride;
            Plus(Vector.LoadUnsafe(in head, at), m.Slice(Terms, Terms), b0, b1, b2, b3).StoreUnsafe(ref sum, at);
            at += stride;
            Plus(Vector.LoadUnsafe(in head, at), m.Slice(2 * Terms, Terms), b0, b1, b2, b3).StoreUnsafe(ref sum, at);
            at += stride;
            Plus(Vector.LoadUnsafe(in head, at), m.Slice(3 * Terms, Terms), b0, b1, b2, b3).StoreUnsafe(ref sum, at);
            at += stride;
            (Vector.LoadUnsafe(in head, at) + Vector.LoadUnsafe(in block, at)).StoreUnsafe(ref sum, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Plus(Doubles sum, ReadOnlySpan<double> row, Doubles a, Doubles b, Doubles c, Doubles d)
    {
        sum = Vector.MultiplyAddEstimate(a, new(row[0]), sum);
        sum = Vector.MultiplyAddEstimate(b, new(row[1]), sum);
        sum = Vector.MultiplyAddEstimate(c, new(row[2]), sum);
        return Vector.MultiplyAddEstimate(d, new(row[3]), sum);
    }

    /// <summary>Writes the orthonormal coefficients, and in the next row the sum of squares that they leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project(PieceKind kind, Rows<double> sums, Factors factors, Rows<float> piece, int from, int to)
    {
        nuint stride = (nuint)sums.Stride,
            step = (nuint)factors.Doubles.Stride,
            apart = (nuint)piece.Stride;

        // A single cell leaves nothing, whatever the rounding. So some cutting always has a weight.
        Doubles most = new(kind == Ladder.Cell ? 0 : GreatestResidual);
        for (int start = from; start < to; start += Vector<float>.Count)
        {
            ref double sum = ref sums[0, start],
                factor = ref factors.Doubles[0, factors.Place(start)];
            var low = new Projection(ref sum, stride, ref factor, step, most);
            var high = new Projection(
                ref Unsafe.Add(ref sum, Doubles.Count),
                stride,
                ref Unsafe.Add(ref factor, Doubles.Count),
                step,
                most
            );
            ref float row = ref piece[0, start];
            Vector.Narrow(low.Q0, high.Q0).StoreUnsafe(ref row);
            Vector.Narrow(low.Q1, high.Q1).StoreUnsafe(ref row, apart);
            Vector.Narrow(low.Q2, high.Q2).StoreUnsafe(ref row, 2 * apart);
            Vector.Narrow(low.Q3, high.Q3).StoreUnsafe(ref row, 3 * apart);
            Vector.Narrow(low.Residual, high.Residual).StoreUnsafe(ref row, 4 * apart);
        }
    }

    /// <summary>The orthonormal coefficients and the residual of one vector of starts.</summary>
    private readonly struct Projection
    {
        public readonly Doubles Q0,
            Q1,
            Q2,
            Q3,
            Residual;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Projection(ref double sum, nuint stride, ref double f, nuint step, Doubles most)
        {
            Doubles s = Vector.LoadUnsafe(in sum);
            Q0 = s * Vector.LoadUnsafe(in f);
            Q1 = s * Vector.LoadUnsafe(in f, step);
            Q2 = s * Vector.LoadUnsafe(in f, 3 * step);
            Q3 = s * Vector.LoadUnsafe(in f, 6 * step);
            s = Vector.LoadUnsafe(in sum, stride);
            Q1 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 2 * step), Q1);
            Q2 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 4 * step), Q2);
            Q3 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 7 * step), Q3);
            s = Vector.LoadUnsafe(in sum, 2 * stride);
            Q2 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 5 * step), Q2);
            Q3 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 8 * step), Q3);
            s = Vector.LoadUnsafe(in sum, 3 * stride);
            Q3 = Vector.MultiplyAddEstimate(s, Vector.LoadUnsafe(in f, 9 * step), Q3);
            Doubles left = Vector.MultiplyAddEstimate(-Q0, Q0, Vector.LoadUnsafe(in sum, 4 * stride));
            left = Vector.MultiplyAddEstimate(-Q2, Q2, Vector.MultiplyAddEstimate(-Q1, Q1, left));
            left = Vector.MultiplyAddEstimate(-Q3, Q3, left);
            Residual = Vector.MinNative(Vector.MaxNative(left, Doubles.Zero), most);
        }
    }
}
