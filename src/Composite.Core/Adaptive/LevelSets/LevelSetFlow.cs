using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>
/// Chebyshev series in I − A/2, where A = −div (I − nnᵀ) ∇ for a field of normals n, in two or three dimensions.
/// </summary>
/// <remarks>
/// The k-th polynomial is a wave that has travelled k cells within the level sets, so a series is a weight that bends
/// with them, and its coefficients are its profile. Gradients are taken at the corners of the cells, where oblique
/// ridges blur least. A corner has the index of the cell before it on every axis, and its normal is zero if it lies on
/// the border: no flux leaves the grid.
/// </remarks>
internal sealed class LevelSetFlow(Lattice lattice, Field[] normals)
{
    /// <summary>Bytes that a sweep may touch and still stay in the second-level cache.</summary>
    private const int CacheBytes = 384 * 1024;

    /// <summary>The steps that advance together even so. Large slices then stay in the third-level cache.</summary>
    private const int LeastDepth = 6;

    private readonly int length = lattice.SliceLength;

    /// <summary>Whole cache lines that hold more than a row of a volume: how far a corner's cells lie apart.</summary>
    private readonly int behind = lattice.Rank == 3 ? WholeLines(lattice.RowLength + 1) : 0;

    private int TrailStride => behind + WholeLines(length);

    /// <summary>
    /// For each signal and each series Σ c[k] T_k of an even number of terms, the series applied to the signal. It
    /// uses the normals up.
    /// </summary>
    public Field[][] Apply(Workshop shop, Field[] signals, float[][] series)
    {
        Field[][] sums = [.. signals.Select(_ => series.Select(_ => shop.Rent(lattice.Count)).ToArray())];
        int steps = series.Max(c => c.Length) - 1;
        if (lattice.Rank == 2)
        {
            PlaneWave.ToDiagonals(shop, lattice, normals);
        }

        // A band repeats the work on a margin that shrinks with each step, so bands are only for spare threads.
        int bands = Math.Clamp(shop.Work.Threads / signals.Length, 1, Math.Max(1, lattice.Slices / Math.Max(steps, 1)));
        shop.Work.For(signals.Length * bands, job =>
        {
            (int signal, int band) = Math.DivRem(job, bands);
            Run(
                shop,
                signals[signal],
                series,
                steps,
                lattice.Slices * band / bands,
                lattice.Slices * (band + 1) / bands,
                sums[signal]
            );
        });
        return sums;
    }

    private static int WholeLines(int cells) => (cells + 15) & -16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Workshop shop, Field signal, float[][] series, int steps, int first, int end, Field[] sums)
    {
        int top = Math.Max(0, first - steps),
            bottom = Math.Min(lattice.Slices, end + steps);
        int depth = Math.Max(LeastDepth, CacheBytes / sizeof(float) / length / (3 + lattice.Rank + series.Length));
        depth = Math.Min(depth, steps);
        using Field even = shop.Fields.Rent(((bottom - top) * length) + behind),
            odd = shop.Fields.Rent(((bottom - top) * length) + behind);
        using Field carry = shop.Fields.Rent(depth * length),
            trails = shop.Fields.RentZeros(lattice.Rank == 3 ? 2 * TrailStride : 0);
        signal.Span(top * length, (bottom - top) * length).CopyTo(even.Values);

        // Several steps advance together, each one slice behind the one before, while their slices are in the cache.
        for (int done = 0; done < steps; done += depth)
        {
            shop.Work.Cancellation.ThrowIfCancellationRequested();
            carry.Values.Clear();
            for (int front = top; front < bottom + depth; front++)
            {
                for (int lag = 0; lag < Math.Min(depth, steps - done); lag++)
                {
                    int slice = front - lag,
                        step = done + lag + 1,
                        margin = steps - step;
                    if (slice < Math.Max(top, first - margin - 1) || slice >= Math.Min(bottom, end + margin))
                    {
                        continue;
                    }

                    int at = (slice - top) * length;
                    (Field current, Field next) = step % 2 == 1 ? (even, odd) : (odd, even);
                    var wave = new WaveStep(step == 1, ref current[at], ref carry[lag * length], ref next[at]);

                    // The last slice has no flux if it is the lattice's, and is not used if it is the margin's.
                    Advance(shop.Width, wave, ref current[slice + 1 < bottom ? at + length : at], slice, trails);
                    if (step % 2 == 1 && slice >= first && slice < end)
                    {
                        for (int j = 0; j < sums.Length; j++)
                        {
                            if (step == 1)
                            {
                                sums[j].Span(slice * length, length).Clear();
                            }

                            if (step < series[j].Length)
                            {
                                Simd.For(
                                    shop.Width,
                                    length,
                                    new AddPair(
                                        series[j][step - 1],
                                        ref current[at],
                                        series[j][step],
                                        ref next[at],
                                        ref sums[j][slice * length]
                                    )
                                );
                            }
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(VectorWidth width, WaveStep step, ref float below, int slice, Field trails)
    {
        int at = slice * length;
        ref float n0 = ref normals[0][at],
            n1 = ref normals[1][at];
        if (lattice.Rank == 2)
        {
            Simd.Run(width, new PlaneWave(length, step, ref below, ref n0, ref n1));
            return;
        }

        ref float n2 = ref normals[2][at],
            through = ref trails[behind],
            within = ref trails[TrailStride + behind];
        Simd.Run(width, new VolumeWave(lattice, step, ref below, ref n0, ref n1, ref n2, ref through, ref within));
    }
}
