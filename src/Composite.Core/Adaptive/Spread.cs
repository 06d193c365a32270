using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive;

/// <summary>Raises the deviation of fixed weights to the spread of weights that the noise helped to choose.</summary>
internal static class Spread
{
    /// <summary>
    /// A deviation s becomes Linear·s + Root·√s, as simulations give it: the choice of weights adds most, in
    /// proportion, where they are widest. These set no estimate, so the search for constants leaves them alone.
    /// </summary>
    private static readonly (float Linear, float Root)[] ByRank = [(1.28f, 0), (0.6f, 0.19f), (1.22f, 0.024f)];

    public static void Raise(Workshop shop, FilledData cells, FieldEstimate estimate)
    {
        (float linear, float root) = ByRank[cells.Lattice.Rank - 1];
        shop.ForCells(cells.Lattice.Count, (start, count) =>
            Simd.For(
                shop.Width,
                count,
                new Calibrate(ref estimate.Deviation[start], ref cells.Precision[start], linear, root)
            )
        );
    }

    private readonly ref struct Calibrate(ref float deviation, ref float precision, float linear, float root)
        : ICellOperator
    {
        private readonly ref float deviation = ref deviation,
            precision = ref precision;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T weight = T.Load(in precision, index),
                scale = T.IfLess(default, weight, T.Sqrt(weight), T.Of(1));
            T share = T.Load(in deviation, index) * scale;
            T raised = T.Min(T.MultiplyAdd(T.Of(linear), share, T.Of(root) * T.Sqrt(share)), T.Of(1));
            (T.Max(share, raised) / scale).Store(ref deviation, index);
        }
    }
}
