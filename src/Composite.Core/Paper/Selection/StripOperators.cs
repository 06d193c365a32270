using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection.Convolution;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// An operation on some cells of a strip, and on the cells of the <see cref="Coverage"/> that go with them.
/// </summary>
internal interface IStripOperator
{
    void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>;
}

/// <summary>The one loop over the rows of a strip.</summary>
internal static class Strip
{
    /// <summary>Applies an operator to as many rows as there are offsets of rows in the coverage.</summary>
    public static void For<TOperator>(VectorWidth width, ReadOnlySpan<int> coverRows, TOperator cells)
        where TOperator : struct, IStripOperator => Simd.Run(width, new Loop<TOperator>(coverRows, cells));

    private readonly ref struct Loop<TOperator>(ReadOnlySpan<int> coverRows, TOperator cells) : IKernel
        where TOperator : struct, IStripOperator
    {
        private readonly ReadOnlySpan<int> coverRows = coverRows;

        [MethodImpl(AggressiveOptimization | NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var local = cells; // A copy lets its fields live in registers.
            nint cell = 0;
            foreach (int cover in coverRows)
            {
                for (int column = 0; column < Convolver.StripColumns; column += T.Count)
                {
                    local.At<T>(cell + column, cover + column);
                }

                cell += Convolver.StripColumns;
            }
        }
    }
}

/// <summary>1/x where x is above a floor, and 0 elsewhere.</summary>
internal readonly unsafe struct GuardedReciprocal(float* source, float floor, float* reciprocal) : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        T value = T.Load(in *source, cell),
            least = T.Of(floor);
        T.IfLess(least, value, T.Of(1) / T.Max(value, least), T.Of(0)).Store(ref *reciprocal, cell);
    }
}

/// <summary>Clears the reciprocal of a signed sum that is too small beside the absolute sum.</summary>
internal readonly unsafe struct CancellationGuard(float* absolute, float mostRatio, float* reciprocal) : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        T value = T.Load(in *reciprocal, cell);
        T.IfLess(value * T.Load(in *absolute, cell), T.Of(mostRatio), value, T.Of(0)).Store(ref *reciprocal, cell);
    }
}

/// <summary>
/// (K∗p)/√(K²∗p), or 0 if the weight is unusable. It is negated where K²∗p is small enough for rounding to show.
/// </summary>
internal readonly unsafe struct Sharpness(float* squares, float* reciprocal, float floor, float small, float* sharpness)
    : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        T square = T.Max(T.Load(in *squares, cell), T.Of(floor)),
            deviation = T.Sqrt(square) * T.Load(in *reciprocal, cell);
        T sign = T.IfLess(square, T.Of(small), T.Of(-1), T.Of(1));
        T.IfLess(T.Of(0), deviation, sign / deviation, T.Of(0)).Store(ref *sharpness, cell);
    }
}

/// <summary>
/// One weight on one strip: its linear estimates, its statistics so far, and its <see cref="Sharpness"/>.
/// </summary>
internal readonly unsafe struct Contender(float* estimate, float* statistic, float* sharpness)
{
    public readonly float* Estimate = estimate;
    public readonly float* Statistic = statistic;
    public readonly float* Sharpness = sharpness;
}

/// <summary>Keeps a weight's linear estimates, and starts its statistics at 0.</summary>
internal readonly unsafe struct StartContender(float* sums, float* reciprocal, Contender contender) : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        (T.Load(in *sums, cell) * T.Load(in *reciprocal, cover)).Store(ref *contender.Estimate, cell);
        T.Of(0).Store(ref *contender.Statistic, cell);
    }
}

/// <summary>
/// Raises the statistic of J to |ĝ_{J′∗J} − ĝ_{J′}| over its threshold, and that of J′ likewise: by (16) one product
/// serves both. A gain is the reciprocal of a threshold, or 0 if that comparison is not made.
/// </summary>
internal readonly unsafe struct ComparePair(
    float* sums,
    float* reciprocal,
    Contender first,
    float firstGain,
    Contender second,
    float secondGain
) : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        T divisor = T.Load(in *reciprocal, cover),
            twice = T.Load(in *sums, cell) * divisor;
        T usable = T.IfLess(T.Of(0), divisor, T.Of(1), T.Of(0));
        T fromSecond = (twice - T.Load(in *second.Estimate, cell)) * T.Load(in *second.Sharpness, cover);
        T fromFirst = (twice - T.Load(in *first.Estimate, cell)) * T.Load(in *first.Sharpness, cover);
        Raise(first.Statistic, cell, fromSecond * (usable * T.Of(firstGain)));
        Raise(second.Statistic, cell, fromFirst * (usable * T.Of(secondGain)));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Raise<T>(float* statistic, nint cell, T ratio)
        where T : struct, ILanes<T> => T.Max(T.Load(in *statistic, cell), T.Abs(ratio)).Store(ref *statistic, cell);
}

/// <summary>The best weight so far at some cells, in six arrays of one length.</summary>
internal readonly unsafe struct Leader(float* first, int length)
{
    public const int Arrays = 6;

    /// <summary>The standing of a cell that no weight has claimed: worse than that of any usable weight.</summary>
    public const float Vacant = 1e6f;

    public readonly float* Standing = first;
    public readonly float* Statistic = first + length;
    public readonly float* GreatestStatistic = first + (2 * length);
    public readonly float* Index = first + (3 * length);
    public readonly float* Estimate = first + (4 * length);
    public readonly float* Sharpness = first + (5 * length);
}

/// <summary>Lets a weight take the lead where its standing is lower, or as low with a lower statistic.</summary>
internal readonly unsafe struct Challenge(
    Contender contender,
    int index,
    float limit,
    float ifAcceptable,
    float otherwise,
    Leader leader
) : IStripOperator
{
    [MethodImpl(AggressiveInlining)]
    public void At<T>(nint cell, nint cover)
        where T : struct, ILanes<T>
    {
        T statistic = T.Load(in *contender.Statistic, cell),
            sharpness = T.Load(in *contender.Sharpness, cover);
        T standing = T.IfLess(T.Of(limit), statistic, T.Of(otherwise), T.Of(ifAcceptable));
        standing = T.IfLess(T.Of(0), T.Abs(sharpness), standing, T.Of(2 * Leader.Vacant));
        T held = T.Load(in *leader.Standing, cell),
            tie = statistic - T.Load(in *leader.Statistic, cell);
        T margin = T.IfLess(T.Of(0), T.Abs(standing - held), standing - held, tie);
        Take(margin, standing, leader.Standing, cell);
        Take(margin, statistic, leader.Statistic, cell);
        Take(margin, T.Of(index), leader.Index, cell);
        Take(margin, T.Load(in *contender.Estimate, cell), leader.Estimate, cell);
        Take(margin, sharpness, leader.Sharpness, cell);
        T.Max(statistic, T.Load(in *leader.GreatestStatistic, cell)).Store(ref *leader.GreatestStatistic, cell);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Take<T>(T margin, T value, float* held, nint cell)
        where T : struct, ILanes<T> => T.IfLess(margin, T.Of(0), value, T.Load(in *held, cell)).Store(ref *held, cell);
}
