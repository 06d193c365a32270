using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static Composite.Core.Adaptive.Pieces.PieceKind;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Multiplies a piece by the weight of the cuttings that hold it, which replaces its score.</summary>
internal readonly ref struct Weigh(PieceKind kind, Rows<float> piece, CutWeights before, CutWeights after, float scale)
    : ICellOperator
{
    /// <summary>A piece counts only within so many binary digits of the weight of all cuttings.</summary>
    private const float Digits = 40;

    private readonly ref float row = ref piece[0, kind.First];
    private readonly ref float mantissa = ref before.Mantissa(kind.First),
        exponent = ref before.Exponent(kind.First);
    private readonly ref float laterMantissa = ref after.Mantissa(kind.First + kind.Length),
        laterExponent = ref after.Exponent(kind.First + kind.Length);
    private readonly nint stride = piece.Stride;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T whole = T.Load(in exponent, index) + T.Load(in laterExponent, index) - T.Of(scale),
            score = T.Min(whole + T.Load(in row, index + (PieceTable.ScoreRow * stride)), T.Of(Digits));
        T weight = BaseTwo.Power(score) * T.Load(in mantissa, index) * T.Load(in laterMantissa, index);
        weight = T.IfLess(score, T.Of(-Digits), default, weight);
        for (int k = 0; k < PieceTable.ScoreRow; k++, index += stride)
        {
            (weight * T.Load(in row, index)).Store(ref row, index);
        }

        weight.Store(ref row, index);
    }
}

/// <summary>A head has the terms of the whole.</summary>
internal readonly ref struct ToHead(PieceKind kind, Rows<float> whole, Rows<float> head, int from) : ICellOperator
{
    private readonly ref float source = ref whole[0, from - kind.HeadAt],
        sum = ref head[0, from];
    private readonly nint step = whole.Stride,
        stride = head.Stride;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        for (nint k = 0, at = index; k < PieceTable.Rows; k++, at += step, index += stride)
        {
            (T.Load(in sum, index) + T.Load(in source, at)).Store(ref sum, index);
        }
    }
}

/// <summary>A block gets the polynomial in its own terms, by the transpose of the kind's matrix.</summary>
internal readonly ref struct ToBlock : ICellOperator
{
    private readonly ref float source,
        sum;
    private readonly nint step,
        stride;
    private readonly ref float matrix;

    public ToBlock(PieceKind kind, Rows<float> whole, Rows<float> block, int from)
    {
        source = ref whole[0, from - kind.BlockAt];
        sum = ref block[0, from];
        matrix = ref kind.RoundedMatrix[0];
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

        for (nint k = Terms; k < PieceTable.Rows; k++)
        {
            nint at = index + (k * stride);
            (T.Load(in sum, at) + T.Load(in source, index + (k * step))).Store(ref sum, at);
        }
    }
}
