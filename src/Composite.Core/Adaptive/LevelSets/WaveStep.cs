using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// One slice of the recurrence T_{k+1} = 2T_k − T_{k−1} − A T_k, written over T_{k−1}; or of T_1 = T_0 − A T_0 / 2.
/// The carry brings in what the slice before took from this one, and takes away the same for the next.
/// </summary>
internal readonly ref struct WaveStep(bool isFirst, ref float current, ref float carry, ref float next)
{
    public readonly ref float Current = ref current;
    private readonly ref float carry = ref carry,
        next = ref next;

    /// <summary>Takes what the corners after some cells give to them, and take from those of the next slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At<T>(nint index, T gain, T loss)
        where T : struct, ILanes<T>
    {
        T change = gain - T.Load(in carry, index),
            value = T.Load(in Current, index);
        loss.Store(ref carry, index);
        if (isFirst)
        {
            T.MultiplyAdd(T.Of(0.5f), change, value).Store(ref next, index);
        }
        else
        {
            (value - T.Load(in next, index) + change + value).Store(ref next, index);
        }
    }
}

/// <summary>sum += a·x + b·y.</summary>
internal readonly ref struct AddPair(float a, ref float x, float b, ref float y, ref float sum) : ICellOperator
{
    private readonly ref float x = ref x,
        y = ref y,
        sum = ref sum;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T> =>
        T.MultiplyAdd(T.Of(a), T.Load(in x, index), T.MultiplyAdd(T.Of(b), T.Load(in y, index), T.Load(in sum, index)))
            .Store(ref sum, index);
}
