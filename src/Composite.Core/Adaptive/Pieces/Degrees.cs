using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// Averages a piece's fits of degree 0 to 3 by their weights. It takes the orthonormal coefficients and the residual
/// from the piece's rows, and leaves the polynomial, its deviation and its score there.
/// </summary>
/// <remarks>Each step has a loop of its own, short enough for the processor to overlap its rounds.</remarks>
internal readonly ref struct Degrees(Rows<float> piece, ref readonly Factors factors, Prior prior, int from, int to)
    : IKernel
{
    /// <summary>The most starts that are taken at once.</summary>
    public const int Stretch = 128;

    /// <summary>The deviation of a mean over no cell, in those of a cell.</summary>
    private const float Unknown = 100;

    private readonly ref readonly Factors factors = ref factors;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        Span<float> odds = stackalloc float[PieceKind.Terms * Stretch];
        Score<T>(ref odds[0]);
        for (int degree = 0; degree < PieceKind.Terms; degree++)
        {
            for (nint at = degree * Stretch, end = at + to - from; at < end; at += T.Count)
            {
                BaseTwo.Power(T.Load(in odds[0], at)).Store(ref odds[0], at);
            }
        }

        Shrink<T>(ref odds[0]);
        Expand<T>();
    }

    /// <summary>Writes the score of the best degree, and that of each degree less it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Score<T>(ref float odds)
        where T : struct, ILanes<T>
    {
        ref float row = ref piece[0, from];
        nint stride = piece.Stride;
        T misfit = T.Of(-prior.Misfit),
            degree = T.Of(prior.Degree),
            cost = T.Of(-prior.Cut - (3 * prior.Degree));
        for (nint i = 0, count = to - from; i < count; i += T.Count)
        {
            T q1 = T.Load(in row, i + stride),
                q2 = T.Load(in row, i + (2 * stride)),
                q3 = T.Load(in row, i + (3 * stride));

            // Scores are taken from the cubic's down, so those that count are small however great the coefficients.
            T second = T.MultiplyAdd(misfit * q3, q3, degree),
                first = second + T.MultiplyAdd(misfit * q2, q2, degree),
                zeroth = first + T.MultiplyAdd(misfit * q1, q1, degree),
                best = T.Max(T.Max(zeroth, first), T.Max(second, default));
            (zeroth - best).Store(ref odds, i);
            (first - best).Store(ref odds, i + Stretch);
            (second - best).Store(ref odds, i + (2 * Stretch));
            (default(T) - best).Store(ref odds, i + (3 * Stretch));
            T residual = T.Load(in row, i + (PieceTable.DeviationRow * stride));
            (best + T.MultiplyAdd(misfit, residual, cost)).Store(ref row, i + (PieceTable.ScoreRow * stride));
        }
    }

    /// <summary>
    /// Multiplies each coefficient by the share of the degrees that have it. It completes the score, and notes the mean
    /// number of terms in the row of the deviation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shrink<T>(ref float odds)
        where T : struct, ILanes<T>
    {
        ref float row = ref piece[0, from];
        nint stride = piece.Stride;
        for (nint i = 0, count = to - from; i < count; i += T.Count)
        {
            T third = T.Load(in odds, i + (3 * Stretch)),
                second = third + T.Load(in odds, i + (2 * Stretch)),
                first = second + T.Load(in odds, i + Stretch),
                total = first + T.Load(in odds, i),
                inverse = T.Of(1) / total;
            nint at = i + stride;
            (T.Load(in row, at) * first * inverse).Store(ref row, at);
            at += stride;
            (T.Load(in row, at) * second * inverse).Store(ref row, at);
            at += stride;
            (T.Load(in row, at) * third * inverse).Store(ref row, at);
            at += stride;
            T.MultiplyAdd(first + second + third, inverse, T.Of(1)).Store(ref row, at);
            at += stride;
            (T.Load(in row, at) + BaseTwo.Logarithm(total)).Store(ref row, at);
        }
    }

    /// <summary>From orthonormal coefficients to the factors on the terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Expand<T>()
        where T : struct, ILanes<T>
    {
        Factors own = factors;
        ref float row = ref piece[0, from];
        nint stride = piece.Stride,
            step = own.Singles.Stride;
        T unit = T.Of(prior.Deviation);
        for (int start = from, end = to; start < end; start += T.Count, row = ref Unsafe.Add(ref row, T.Count))
        {
            ref float f = ref own.Singles[0, own.Place(start)];
            T f00 = T.Load(in f, 0),
                ofMean = T.IfLess(default, f00, T.Min(f00, T.Of(Unknown)), T.Of(Unknown));
            (unit * ofMean * T.Sqrt(T.Load(in row, 4 * stride))).Store(ref row, 4 * stride);

            T q1 = T.Load(in row, stride),
                q2 = T.Load(in row, 2 * stride),
                q3 = T.Load(in row, 3 * stride),
                c0 = T.MultiplyAdd(T.Load(in f, 3 * step), q2, T.Load(in f, 6 * step) * q3),
                c1 = T.MultiplyAdd(T.Load(in f, 4 * step), q2, T.Load(in f, 7 * step) * q3);
            T.MultiplyAdd(f00, T.Load(in row, 0), T.MultiplyAdd(T.Load(in f, step), q1, c0)).Store(ref row, 0);
            T.MultiplyAdd(T.Load(in f, 2 * step), q1, c1).Store(ref row, stride);
            T.MultiplyAdd(T.Load(in f, 5 * step), q2, T.Load(in f, 8 * step) * q3).Store(ref row, 2 * stride);
            (T.Load(in f, 9 * step) * q3).Store(ref row, 3 * stride);
        }
    }
}
