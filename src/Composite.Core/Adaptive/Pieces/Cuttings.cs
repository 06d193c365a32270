using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// One-sided weights for a signal: the average of its piecewise fits over all ways to cut it, each weighted by how well
/// it fits. A jump or a cusp draws a cut, so that no weight reaches across it.
/// </summary>
/// <remarks>
/// The sum over all cuttings is a forward and a backward recursion, as in the product partition model of Barry and
/// Hartigan. The outer pieces may reach past the ends, or else the ends would decide where the cuts can fall.
/// </remarks>
internal static class Cuttings
{
    /// <summary>The share by which each length of a piece exceeds the one before.</summary>
    private const double Growth = 0.19;

    /// <summary>The longest piece, in cells.</summary>
    private const int Longest = 1024;

    /// <summary>The shortest and longest pieces that end in a cusp, in cells. They have half as many lengths.</summary>
    private const int ShortestCusp = 16,
        LongestCusp = 384;

    /// <summary>What a cusp at one end adds to the cost of a piece.</summary>
    private const double CuspCost = 0.5;

    /// <summary>Pieces with a smaller logarithm of their share in a cell are left out of the average.</summary>
    private const double Negligible = -16;

    public static FieldEstimate Average(Workshop shop, FilledData cells, PieceTuning tuning)
    {
        int count = cells.Lattice.Count;
        Piece[] pieces = Pieces(shop.Work, cells, tuning);
        double[] before = Weights(pieces, count, forward: true),
            after = Weights(pieces, count, forward: false);
        var result = new FieldEstimate(shop.Fields.Rent(count), shop.Fields.Rent(count));
        Average(pieces, before, after, result.Values.Values, result.Deviation.Values);
        return result;
    }

    private static Piece[] Pieces(Workload work, FilledData cells, PieceTuning tuning)
    {
        int count = cells.Lattice.Count;
        var signal = new WeightedSignal(
            new double[count],
            new double[count],
            new double[count + 1],
            cells.Variance is null
        );
        for (int cell = 0; cell < count; cell++)
        {
            signal.Precision[cell] = cells.Precision[cell] / cells.Loudness;
            signal.Weighted[cell] = signal.Precision[cell] * cells.Values[cell];
            signal.Squares[cell + 1] = signal.Squares[cell] + (signal.Weighted[cell] * cells.Values[cell]);
        }

        var kinds = new List<(double[] Coordinate, double Cost)>();
        for (int length = 1, k = 0, step; length <= Math.Min(Longest, count); length += step, k++)
        {
            // A length stands for all those up to the next. Lengths with a common factor would favour some cuts.
            step = Math.Max(1, (int)Math.Round(length * Growth));
            double cost = tuning.Cut + (tuning.CutPerLog * Math.Log(length)) - Math.Log(step);
            double[] position = [.. Enumerable.Range(0, length).Select(i => (i + 0.5) / length)];
            kinds.Add((Array.ConvertAll(position, x => (2 * x) - 1), cost));
            if (length is >= ShortestCusp and <= LongestCusp && k % 2 == 0)
            {
                kinds.Add((Array.ConvertAll(position, x => (2 * Math.Sqrt(x)) - 1), cost + CuspCost));
                kinds.Add((Array.ConvertAll(position, x => (2 * Math.Sqrt(1 - x)) - 1), cost + CuspCost));
            }
        }

        var pieces = new Piece[kinds.Count];
        work.For(pieces.Length, k => pieces[k] = new Piece(signal, kinds[k].Coordinate, kinds[k].Cost, tuning));
        return pieces;
    }

    /// <summary>
    /// For each n, the logarithm of the weight of all cuttings of the first, or the last, n cells with a cut after
    /// them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Weights(Piece[] pieces, int count, bool forward)
    {
        double[] weights = new double[count + 1],
            terms = new double[pieces.Length];
        for (int n = 1; n <= count; n++)
        {
            for (int k = 0; k < pieces.Length; k++)
            {
                int rest = n - pieces[k].Length;
                terms[k] = weights[Math.Max(rest, 0)] + pieces[k].Score(forward ? rest : count - n);
            }

            weights[n] = LogSum(terms);
        }

        return weights;
    }

    /// <summary>ln Σ exp(term).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LogSum(double[] terms)
    {
        double best = double.NegativeInfinity,
            total = 0;
        foreach (double term in terms)
        {
            best = term > best ? term : best;
        }

        foreach (double term in terms)
        {
            total += term - best > 2 * Negligible ? MathF.Exp((float)(term - best)) : 0;
        }

        return best + Math.Log(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Average(
        Piece[] pieces,
        double[] before,
        double[] after,
        Span<float> values,
        Span<float> deviation
    )
    {
        int count = values.Length;
        double[] sums = new double[count],
            deviations = new double[count + 1],
            weights = new double[count + 1];
        double Weight(Piece piece, int start) =>
            before[Math.Max(start, 0)] + piece.Score(start) + after[Math.Max(count - start - piece.Length, 0)];

        // Every cutting has one piece over the first cell, so those add up to the weight of all.
        double scale = LogSum([
            .. pieces.SelectMany(piece =>
                Enumerable.Range(1 - piece.Length, piece.Length).Select(start => Weight(piece, start))
            ),
        ]);
        foreach (Piece piece in pieces)
        {
            for (int start = 1 - piece.Length; start < count; start++)
            {
                if (Weight(piece, start) - scale is var weight and > Negligible)
                {
                    piece.AddTo(start, Math.Exp(Math.Min(weight, -2 * Negligible)), sums, deviations, weights);
                }
            }
        }

        for (int cell = 0; cell < count; cell++)
        {
            (values[cell], deviation[cell]) = (
                (float)(sums[cell] / weights[cell]),
                (float)(deviations[cell] / weights[cell])
            );
            deviations[cell + 1] += deviations[cell];
            weights[cell + 1] += weights[cell];
        }
    }
}
