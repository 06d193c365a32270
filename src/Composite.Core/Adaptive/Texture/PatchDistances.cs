using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// The squared distances from eight cells, at given offsets from a corner, to the same cells from the 16 corners that
/// lie at each of several offsets and just after.
/// </summary>
internal readonly ref struct PatchDistances(ref float corner, int[] cells, int[] starts, ref float distances) : IKernel
{
    public const int Cells = 8,
        Neighbours = 16;

    private readonly ref float corner = ref corner,
        distances = ref distances;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        ref float own = ref corner,
            target = ref distances;
        nint at0 = cells[0],
            at1 = cells[1],
            at2 = cells[2],
            at3 = cells[3],
            at4 = cells[4],
            at5 = cells[5],
            at6 = cells[6],
            at7 = cells[7];
        T own0 = T.Of(Unsafe.Add(ref own, at0)),
            own1 = T.Of(Unsafe.Add(ref own, at1)),
            own2 = T.Of(Unsafe.Add(ref own, at2)),
            own3 = T.Of(Unsafe.Add(ref own, at3)),
            own4 = T.Of(Unsafe.Add(ref own, at4)),
            own5 = T.Of(Unsafe.Add(ref own, at5)),
            own6 = T.Of(Unsafe.Add(ref own, at6)),
            own7 = T.Of(Unsafe.Add(ref own, at7));
        foreach (int start in starts)
        {
            ref float other = ref Unsafe.Add(ref own, start);
            for (int lane = 0; lane < Neighbours; lane += T.Count)
            {
                T first = Squares(own0 - T.Load(in other, at0), own1 - T.Load(in other, at1)),
                    second = Squares(own2 - T.Load(in other, at2), own3 - T.Load(in other, at3));
                first = Squares(own4 - T.Load(in other, at4), own5 - T.Load(in other, at5), first);
                second = Squares(own6 - T.Load(in other, at6), own7 - T.Load(in other, at7), second);
                (first + second).Store(ref target, 0);
                other = ref Unsafe.Add(ref other, T.Count);
                target = ref Unsafe.Add(ref target, T.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Squares<T>(T a, T b, T sum = default)
        where T : struct, ILanes<T> => T.MultiplyAdd(a, a, T.MultiplyAdd(b, b, sum));
}
