using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>What a kind of piece costs before it is fitted, in binary logarithms of weights.</summary>
internal readonly struct Prior(PieceKind kind, double variance, PieceTuning tuning)
{
    /// <summary>What a cusp at one end adds to the cost of a piece, as a natural logarithm.</summary>
    private const double CuspCost = 1.3;

    public float Cut { get; } =
        Bits(
            tuning.Cut
                + (tuning.CutPerLog * Math.Log(kind.Length))
                - Math.Log(Math.Max(kind.Lengths, 1))
                + (kind.IsCusp ? CuspCost : 0)
        );

    /// <summary>The cost of each power beyond the constant.</summary>
    public float Degree { get; } = Bits(tuning.Degree + (tuning.DegreePerLog * Math.Log(kind.Length)));

    /// <summary>The cost of each unit of the sum of squared residuals.</summary>
    public float Misfit { get; } = Bits(0.5 / (tuning.Temperature * variance));

    /// <summary>The standard deviation of a cell of precision 1.</summary>
    public float Deviation { get; } = (float)Math.Sqrt(variance);

    private static float Bits(double nats) => (float)(nats * BaseTwo.PerNat);
}

/// <summary>
/// Averages a piece's fits of degree 0 to 3 by their weights. It takes the orthonormal coefficients and the residual
/// from the piece's rows, and leaves the polynomial, its deviation and its score there.
/// </summary>
internal readonly ref struct Degrees(Piece piece, ref readonly Factors factors, Prior prior, int from, int to) : IKernel
{
    /// <summary>The deviation of a mean over no cell, in those of a cell.</summary>
    private const float Unknown = 100;

    private readonly ref readonly Factors factors = ref factors;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        nint stride = piece.Stride,
            step = factors.Singles.Stride;
        T misfit = T.Of(prior.Misfit),
            degree = T.Of(prior.Degree),
            cost = T.Of(prior.Cut + (3 * prior.Degree)),
            unit = T.Of(prior.Deviation);
        for (int start = from; start < to; start += T.Count)
        {
            ref float row = ref piece[0, start],
                f = ref factors.Singles[factors.Place(start)];
            T q1 = T.Load(in row, stride),
                q2 = T.Load(in row, 2 * stride),
                q3 = T.Load(in row, 3 * stride);

            // The score of each lower degree over that of the cubic. The best of them is small if it counts at all.
            T score2 = degree - (misfit * q3 * q3),
                score1 = score2 + degree - (misfit * q2 * q2),
                score0 = score1 + degree - (misfit * q1 * q1),
                best = T.Max(T.Max(score0, score1), T.Max(score2, default));

            // The weight of each degree or a higher one.
            T from3 = BaseTwo.Power(default(T) - best),
                from2 = from3 + BaseTwo.Power(score2 - best),
                from1 = from2 + BaseTwo.Power(score1 - best),
                total = from1 + BaseTwo.Power(score0 - best),
                inverse = T.Of(1) / total;
            T residual = T.Load(in row, Piece.DeviationRow * stride);
            (best + BaseTwo.Logarithm(total) - T.MultiplyAdd(misfit, residual, cost)).Store(
                ref row,
                Piece.ScoreRow * stride
            );

            T f00 = T.Load(in f, 0),
                ofMean = T.IfLess(default, f00, T.Min(f00, T.Of(Unknown)), T.Of(Unknown)),
                terms = T.MultiplyAdd(from1 + from2 + from3, inverse, T.Of(1));
            (unit * ofMean * T.Sqrt(terms)).Store(ref row, Piece.DeviationRow * stride);

            T c3 = q3 * from3 * inverse * T.Load(in f, 9 * step),
                c2 = ((q2 * from2 * inverse) - (T.Load(in f, 8 * step) * c3)) * T.Load(in f, 5 * step),
                c1 = (q1 * from1 * inverse) - (T.Load(in f, 7 * step) * c3) - (T.Load(in f, 4 * step) * c2);
            c1 *= T.Load(in f, 2 * step);
            T higher = (T.Load(in f, 6 * step) * c3) + (T.Load(in f, 3 * step) * c2) + (T.Load(in f, step) * c1);
            ((T.Load(in row, 0) - higher) * f00).Store(ref row, 0);
            c1.Store(ref row, stride);
            c2.Store(ref row, 2 * stride);
            c3.Store(ref row, 3 * stride);
        }
    }
}
