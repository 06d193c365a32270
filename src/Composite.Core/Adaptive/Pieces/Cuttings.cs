using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static Composite.Core.Adaptive.Pieces.PieceKind;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// One-sided weights for a signal: the average of its piecewise fits over all ways to cut it, each weighted by how well
/// it fits. A jump or a cusp draws a cut, so that no weight reaches across it.
/// </summary>
/// <remarks>
/// The sum over all cuttings is a forward and a backward recursion, as in the product partition model of Barry and
/// Hartigan. The outer pieces may reach past the ends, or else the ends would decide where the cuts can fall. The
/// weighted polynomials then go down the ladder, each to its two parts, until the single cells hold them all.
/// </remarks>
internal static class Cuttings
{
    /// <summary>
    /// A long signal is cut in stretches of about this many cells, which bounds the memory of their pieces. Each reads
    /// a margin of its neighbours, across which a cut has next to no influence.
    /// </summary>
    private const int Stretch = 16384,
        Margin = 2 * Ladder.Longest;

    /// <param name="shop">The threads and the memory.</param>
    /// <param name="values">The signal.</param>
    /// <param name="precision">That of each cell, or null for 1.</param>
    /// <param name="variance">The variance of a cell of precision 1.</param>
    /// <param name="tuning">The costs.</param>
    public static FieldEstimate Average(
        Workshop shop,
        Field values,
        Field? precision,
        double variance,
        PieceTuning tuning
    )
    {
        int cells = values.Count,
            stretches = Math.Max(1, (cells - (2 * Margin) + Stretch - 1) / Stretch);
        var result = new FieldEstimate(shop.Fields.Rent(cells), shop.Fields.Rent(cells));
        shop.Work.For(stretches, stretch =>
        {
            int first = (int)((long)cells * stretch / stretches),
                end = (int)((long)cells * (stretch + 1) / stretches),
                from = Math.Max(0, first - Margin),
                count = Math.Min(cells, end + Margin) - from;
            Span<float> weights = precision is null ? [] : precision.Span(from, count);
            using PieceTable pieces = PieceFits.Of(shop.Work, values.Span(from, count), weights, variance, tuning);
            Descend(shop, pieces);
            Simd.For(shop.Width, end - first, new Mean(pieces, first - from, result, first));
        });
        return result;
    }

    /// <summary>Weighs each kind, the last first, and adds to it what the kinds that it is a part of hold.</summary>
    private static void Descend(Workshop shop, PieceTable pieces)
    {
        using CutWeights before = new(shop, pieces, forward: true),
            after = new(shop, pieces, forward: false);
        float scale = Scale(pieces, after);
        for (int index = pieces.Kinds.Length - 1; index >= 0; index--)
        {
            PieceKind kind = pieces.Kinds[index];
            if (kind.Lengths > 0)
            {
                Simd.For(shop.Width, pieces.End - kind.First, new Weigh(kind, pieces[kind], before, after, scale));
            }
            else
            {
                pieces[kind].Clear(PieceTable.Rows, kind.First, pieces.End);
            }

            int from = 1 - kind.Length,
                count = WholeRuns(pieces.Cells - from);
            foreach (PieceKind whole in kind.Wholes)
            {
                if (whole.Length <= pieces.Cells && whole.Head == kind)
                {
                    Simd.For(shop.Width, count, new ToHead(whole, pieces[whole], pieces[kind], from));
                }

                if (whole.Length <= pieces.Cells && whole.Block == kind)
                {
                    Simd.For(shop.Width, count, new ToBlock(whole, pieces[whole], pieces[kind], from));
                }
            }
        }
    }

    /// <summary>
    /// About the binary logarithm of the weight of all cuttings. Each has one piece over the first cell, and this is
    /// the weight of the best such piece.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Scale(PieceTable pieces, CutWeights after)
    {
        float best = float.MinValue;
        foreach (PieceKind kind in pieces.Kinds)
        {
            Span<float> scores = kind.Lengths > 0 ? pieces[kind].Span(PieceTable.ScoreRow, 1 - kind.Length, 1) : [];
            for (int inside = 0; inside < scores.Length; inside++)
            {
                if (scores[inside] + after.Exponent(inside + 1) is var weight && weight > best)
                {
                    best = weight;
                }
            }
        }

        return MathF.Round(best);
    }

    /// <summary>Divides what the single cells hold, from a start on, by their weight.</summary>
    private readonly ref struct Mean(PieceTable pieces, int start, FieldEstimate result, int first) : ICellOperator
    {
        private readonly ref float sum = ref pieces[Ladder.Cell][0, start],
            spread = ref pieces[Ladder.Cell][PieceTable.DeviationRow, start],
            weight = ref pieces[Ladder.Cell][PieceTable.ScoreRow, start];
        private readonly ref float value = ref result.Values[first],
            deviation = ref result.Deviation[first];
        private readonly float centre = pieces.Centre;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T total = T.Max(T.Load(in weight, index), T.Of(1e-30f));
            ((T.Load(in sum, index) / total) + T.Of(centre)).Store(ref value, index);
            (T.Load(in spread, index) / total).Store(ref deviation, index);
        }
    }
}
