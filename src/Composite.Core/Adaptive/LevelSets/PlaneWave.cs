using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// A step of the wave in one row of an image. The flux within the level line at a corner has one part for each
/// diagonal: what that diagonal's cell in this row gains, its cell in the row below loses.
/// </summary>
internal readonly ref struct PlaneWave(int length, WaveStep step, ref float below, ref float fall, ref float rise)
    : IKernel
{
    private readonly WaveStep step = step;
    private readonly ref float below = ref below,
        fall = ref fall,
        rise = ref rise;
    private readonly nint length = length;

    /// <summary>
    /// Turns the normals into the factors on the differences along each corner's falling and rising diagonal that give
    /// the slope along the tangent (n1, −n0).
    /// </summary>
    public static void ToDiagonals(Workshop shop, Lattice lattice, Field[] normals) =>
        shop.ForCells(lattice.Count, (start, count) =>
            Simd.For(shop.Width, count, new Diagonals(lattice, ref normals[0][start], ref normals[1][start]))
        );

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
        PlaneWave local = this; // A copy lets its fields live in registers.
        T fell = default,
            rose = default;
        if (index > 0)
        {
            local.Flux(index - T.Count, out fell, out rose);
        }

        for (nint last = length - T.Count; index <= last; index += T.Count)
        {
            local.Flux(index, out T falling, out T rising);
            local.step.At(index, falling + T.Delay(rose, rising), rising + T.Delay(fell, falling));
            fell = falling;
            rose = rising;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flux<T>(nint index, out T falling, out T rising)
        where T : struct, ILanes<T>
    {
        T a = T.Load(in fall, index),
            b = T.Load(in rise, index);
        T slope = T.MultiplyAdd(
            a,
            T.Load(in below, index + 1) - T.Load(in step.Current, index),
            b * (T.Load(in below, index) - T.Load(in step.Current, index + 1))
        );
        falling = a * slope;
        rising = b * slope;
    }

    private readonly ref struct Diagonals(Lattice lattice, ref float n0, ref float n1) : ICellOperator
    {
        private readonly ref float n0 = ref n0,
            n1 = ref n1;
        private readonly float scale0 = (float)(0.5 / lattice.Step[1]),
            scale1 = (float)(0.5 / lattice.Step[2]);

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T down = T.Load(in n1, index) * T.Of(scale0),
                left = T.Load(in n0, index) * T.Of(scale1);
            (down - left).Store(ref n0, index);
            (down + left).Store(ref n1, index);
        }
    }
}
