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
    /// <inheritdoc cref="PieceFits.Of"/>
    public static FieldEstimate Average(
        Workshop shop,
        Field values,
        Field? precision,
        double variance,
        PieceTuning tuning
    )
    {
        int cells = values.Count;
        Piece[] pieces = PieceFits.Of(shop, values, precision, variance, tuning),
            fitted = Array.FindAll(pieces, piece => piece.Kind.Lengths > 0);
        Array.Sort(fitted, (a, b) => b.Kind.Length - a.Kind.Length);
        using CutWeights before = new(shop, fitted, cells, forward: true),
            after = new(shop, fitted, cells, forward: false);
        float scale = Scale(fitted, after);
        for (int index = pieces.Length - 1; index >= 0; index--)
        {
            Piece piece = pieces[index];
            if (piece.Kind.Lengths > 0)
            {
                Simd.For(shop.Width, piece.End - piece.Kind.First, new Weigh(piece, before, after, scale));
            }
            else
            {
                piece.Clear();
            }

            foreach (Piece whole in pieces.AsSpan(index + 1))
            {
                Inherit(shop.Width, whole, piece, cells);
            }
        }

        var result = new FieldEstimate(shop.Fields.Rent(cells), shop.Fields.Rent(cells));
        Simd.For(shop.Width, cells, new Mean(pieces[0], result));
        Array.ForEach(pieces, piece => piece.Dispose());
        return result;
    }

    /// <summary>
    /// About the binary logarithm of the weight of all cuttings. Each has one piece over the first cell, and this is
    /// the weight of the best such piece.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Scale(Piece[] pieces, CutWeights after)
    {
        float best = float.MinValue;
        foreach (Piece piece in pieces)
        {
            for (int length = piece.Kind.Length, end = 1; end <= length; end++)
            {
                float weight = piece[Piece.ScoreRow, end - length] + after.Exponent(end);
                if (weight > best)
                {
                    best = weight;
                }
            }
        }

        return MathF.Round(best);
    }

    /// <summary>Adds what a longer kind holds to a shorter one, for each part of it that this is.</summary>
    private static void Inherit(VectorWidth width, Piece whole, Piece part, int cells)
    {
        (PieceKind kind, int from) = (whole.Kind, 1 - part.Kind.Length);
        if (kind.Head == part.Kind)
        {
            Simd.For(width, WholeRuns(cells - from), new ToHead(whole, part, from));
        }

        if (kind.Block == part.Kind)
        {
            Simd.For(width, WholeRuns(cells - from), new ToBlock(whole, part, from));
        }
    }

    /// <summary>Multiplies a piece by the weight of the cuttings that hold it, which replaces its score.</summary>
    private readonly ref struct Weigh(Piece piece, CutWeights before, CutWeights after, float scale) : ICellOperator
    {
        /// <summary>A piece counts only within so many binary digits of the weight of all cuttings.</summary>
        private const float Digits = 40;

        private readonly ref float row = ref piece[0, piece.Kind.First];
        private readonly ref float mantissa = ref before.Mantissa(piece.Kind.First),
            exponent = ref before.Exponent(piece.Kind.First);
        private readonly ref float laterMantissa = ref after.Mantissa(piece.Kind.First + piece.Kind.Length),
            laterExponent = ref after.Exponent(piece.Kind.First + piece.Kind.Length);
        private readonly nint stride = piece.Stride;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T whole = T.Load(in exponent, index) + T.Load(in laterExponent, index) - T.Of(scale),
                score = T.Min(whole + T.Load(in row, index + (Piece.ScoreRow * stride)), T.Of(Digits));
            T weight = BaseTwo.Power(score) * T.Load(in mantissa, index) * T.Load(in laterMantissa, index);
            weight = T.IfLess(score, T.Of(-Digits), default, weight);
            for (int k = 0; k < Piece.ScoreRow; k++, index += stride)
            {
                (weight * T.Load(in row, index)).Store(ref row, index);
            }

            weight.Store(ref row, index);
        }
    }

    /// <summary>A head has the terms of the whole.</summary>
    private readonly ref struct ToHead(Piece whole, Piece head, int from) : ICellOperator
    {
        private readonly ref float source = ref whole[0, from - whole.Kind.HeadAt],
            sum = ref head[0, from];
        private readonly nint step = whole.Stride,
            stride = head.Stride;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            for (nint k = 0, at = index; k < Piece.Rows; k++, at += step, index += stride)
            {
                (T.Load(in sum, index) + T.Load(in source, at)).Store(ref sum, index);
            }
        }
    }

    /// <summary>A block gets the polynomial in its own terms, by the transpose of the kind's matrix.</summary>
    private readonly ref struct ToBlock : ICellOperator
    {
        private readonly ref float source,
            sum;
        private readonly nint step,
            stride;
        private readonly ref float matrix;

        public ToBlock(Piece whole, Piece block, int from)
        {
            source = ref whole[0, from - whole.Kind.BlockAt];
            sum = ref block[0, from];
            matrix = ref whole.Kind.RoundedMatrix[0];
            (step, stride) = (whole.Stride, block.Stride);
        }

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T c1 = T.Load(in source, index + step),
                c2 = T.Load(in source, index + (2 * step)),
                c3 = T.Load(in source, index + (3 * step));
            for (nint k = 0, at = index; k < Terms; k++, at += stride)
            {
                T term = T.MultiplyAdd(T.Of(Unsafe.Add(ref matrix, (3 * Terms) + k)), c3, T.Load(in sum, at));
                term = T.MultiplyAdd(T.Of(Unsafe.Add(ref matrix, (2 * Terms) + k)), c2, term);
                term = T.MultiplyAdd(T.Of(Unsafe.Add(ref matrix, Terms + k)), c1, term);
                (k == 0 ? term + T.Load(in source, index) : term).Store(ref sum, at);
            }

            for (nint k = Terms; k < Piece.Rows; k++)
            {
                nint at = index + (k * stride);
                (T.Load(in sum, at) + T.Load(in source, index + (k * step))).Store(ref sum, at);
            }
        }
    }

    /// <summary>Divides what the single cells hold by their weight.</summary>
    private readonly ref struct Mean(Piece single, FieldEstimate result) : ICellOperator
    {
        private readonly ref float sum = ref single[0, 0],
            spread = ref single[Piece.DeviationRow, 0],
            weight = ref single[Piece.ScoreRow, 0];
        private readonly ref float value = ref result.Values[0],
            deviation = ref result.Deviation[0];

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T total = T.Max(T.Load(in weight, index), T.Of(1e-30f));
            (T.Load(in sum, index) / total).Store(ref value, index);
            (T.Load(in spread, index) / total).Store(ref deviation, index);
        }
    }
}
