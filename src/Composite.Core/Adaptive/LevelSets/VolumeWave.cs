using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A step of the wave in one slice of a volume. The flux within the level surface at a corner is |n|²g − n(n·g), where
/// g is the gradient. Its divergence is taken one axis at a time: along the row in registers, across the rows through
/// two trails, and across the slices through the step's carry. A trail is as long as a slice, after a row of zeros.
/// </summary>
internal readonly ref struct VolumeWave(
    Lattice lattice,
    WaveStep step,
    ref float below,
    ref float n0,
    ref float n1,
    ref float n2,
    ref float throughTrail,
    ref float withinTrail
) : IKernel
{
    private readonly WaveStep step = step;
    private readonly ref float below = ref below,
        n0 = ref n0,
        n1 = ref n1,
        n2 = ref n2,
        throughTrail = ref throughTrail,
        withinTrail = ref withinTrail;
    private readonly float scale0 = (float)(0.25 / lattice.Step[0]),
        scale1 = (float)(0.25 / lattice.Step[1]),
        scale2 = (float)(0.25 / lattice.Step[2]);
    private readonly nint length = lattice.SliceLength,
        row = lattice.RowLength;

    [MethodImpl(Simd.Hot)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        nint done = From<T>(0);
        if (done < length)
        {
            From<Lanes1>(done);
        }
    }

    /// <summary>Advances whole vectors of cells from an index on, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private nint From<T>(nint index)
        where T : struct, ILanes<T>
    {
        VolumeWave local = this; // A copy lets its fields live in registers.
        T before0 = default,
            before1 = default,
            before2 = default;
        if (index > 0)
        {
            local.Flux(index - T.Count, out before0, out before1, out before2);
        }

        for (nint last = length - T.Count; index <= last; index += T.Count)
        {
            local.Flux(index, out T f0, out T f1, out T f2);
            T through = f0 + T.Delay(before0, f0),
                across = f1 + T.Delay(before1, f1),
                along = f2 - T.Delay(before2, f2);
            before0 = f0;
            before1 = f1;
            before2 = f2;
            through.Store(ref local.throughTrail, index);
            (along - across).Store(ref local.withinTrail, index);
            through += T.Load(in local.throughTrail, index - local.row);
            T within = along + across + T.Load(in local.withinTrail, index - local.row);
            local.step.At(index, through + within, through - within);
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flux<T>(nint index, out T f0, out T f1, out T f2)
        where T : struct, ILanes<T>
    {
        ref float here = ref step.Current;
        nint beside = index + row;
        T d0 = T.Load(in below, beside + 1) - T.Load(in here, index),
            d1 = T.Load(in below, beside) - T.Load(in here, index + 1);
        T d2 = T.Load(in below, index + 1) - T.Load(in here, beside),
            d3 = T.Load(in below, index) - T.Load(in here, beside + 1);
        T near = d0 + d1,
            far = d2 + d3;
        T g0 = (near + far) * T.Of(scale0),
            g1 = (near - far) * T.Of(scale1),
            g2 = (d0 - d1 + (d2 - d3)) * T.Of(scale2);
        T a = T.Load(in n0, index),
            b = T.Load(in n1, index),
            c = T.Load(in n2, index);
        T size = T.MultiplyAdd(a, a, T.MultiplyAdd(b, b, c * c)),
            across = T.MultiplyAdd(a, g0, T.MultiplyAdd(b, g1, c * g2));
        f0 = T.MultiplySubtract(a, across, size * g0) * T.Of(scale0);
        f1 = T.MultiplySubtract(b, across, size * g1) * T.Of(scale1);
        f2 = T.MultiplySubtract(c, across, size * g2) * T.Of(scale2);
    }
}
