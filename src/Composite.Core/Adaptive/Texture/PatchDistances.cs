using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// The squared distances from a patch to the 16 patches that start at each of several offsets from it and just after.
/// A patch is the cells at given offsets from its first. The number of starts is a multiple of 4.
/// </summary>
internal readonly ref struct PatchDistances(
    ref float patch,
    int[] cells,
    ReadOnlySpan<int> starts,
    Span<float> distances
) : IKernel
{
    public const int Neighbours = 16;

    private readonly ref float patch = ref patch;
    private readonly ReadOnlySpan<int> starts = starts;
    private readonly Span<float> distances = distances;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        ref float own = ref patch;
        int[] offsets = cells;
        for (int k = 0; k < starts.Length; k += 4)
        {
            for (int lane = 0; lane < Neighbours; lane += T.Count)
            {
                ref float first = ref Unsafe.Add(ref own, starts[k] + lane),
                    second = ref Unsafe.Add(ref own, starts[k + 1] + lane);
                ref float third = ref Unsafe.Add(ref own, starts[k + 2] + lane),
                    fourth = ref Unsafe.Add(ref own, starts[k + 3] + lane);
                T a = default,
                    b = default,
                    c = default,
                    d = default;
                foreach (nint cell in offsets)
                {
                    T value = T.Of(Unsafe.Add(ref own, cell));
                    T p = value - T.Load(in first, cell),
                        q = value - T.Load(in second, cell),
                        r = value - T.Load(in third, cell),
                        s = value - T.Load(in fourth, cell);
                    a = T.MultiplyAdd(p, p, a);
                    b = T.MultiplyAdd(q, q, b);
                    c = T.MultiplyAdd(r, r, c);
                    d = T.MultiplyAdd(s, s, d);
                }

                ref float target = ref distances[(k * Neighbours) + lane];
                a.Store(ref target, 0);
                b.Store(ref target, Neighbours);
                c.Store(ref target, 2 * Neighbours);
                d.Store(ref target, 3 * Neighbours);
            }
        }
    }
}
