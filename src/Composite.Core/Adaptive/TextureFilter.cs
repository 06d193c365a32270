using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Composite.Core;

/// <summary>
/// Keeps the texture that level sets erase, by shrinking groups of alike blocks in a cosine basis within each block and
/// a Haar basis across them: the collaborative filtering of Dabov, Foi, Katkovnik and Egiazarian.
/// </summary>
internal sealed class TextureFilter(Workshop shop, Lattice lattice, Field data, Field? variance, TextureTuning tuning)
{
    private const int Cells = Blocks.Cells;

    private readonly Blocks blocks = new(lattice, tuning.Taper);

    /// <summary>
    /// Groups blocks by the guide, and shrinks the data by a hard threshold or by the guide's Wiener gains.
    /// The deviation of the result is that of its gains, taken as fixed.
    /// </summary>
    public Smooth Apply(Field guide, bool wiener)
    {
        Field sum = shop.Pool.RentZeros(lattice.Count);
        using Field trust = shop.Pool.RentZeros(lattice.Count), passed = shop.Pool.RentZeros(lattice.Count);
        int[][] starts = [.. Enumerable.Range(0, Lattice.Slots).Select(slot => Starts(slot, wiener ? tuning.Stride2 : tuning.Stride))];

        // Bands of one parity write to different cells, so every sum has one order whatever the threads.
        int thickness = (((2 * tuning.Radius) + blocks.Sides[0]) / (wiener ? tuning.Stride2 : tuning.Stride)) + 1, bands = (starts[0].Length + thickness - 1) / thickness;
        for (int parity = 0; parity < 2; parity++)
        {
            shop.Work.For((bands + 1 - parity) / 2, job =>
            {
                int first = ((2 * job) + parity) * thickness;
                Filter(guide, wiener, [starts[0][first..Math.Min(first + thickness, starts[0].Length)], starts[1], starts[2]], sum, trust, passed);
            });
        }

        var spread = new SeparableFilter(lattice, Spread);
        using Field total = spread.Apply(shop, trust);
        Field deviation = spread.Apply(shop, passed);
        shop.ForCells(lattice.Count, (start, count) =>
        {
            TensorPrimitives.Divide(sum.Span(start, count), total.Span(start, count), sum.Span(start, count));
            TensorPrimitives.Divide(deviation.Span(start, count), total.Span(start, count), deviation.Span(start, count));
            TensorPrimitives.Sqrt(deviation.Span(start, count), deviation.Span(start, count));
        });
        return new Smooth(sum, deviation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Field guide, bool wiener, int[][] starts, Field sum, Field trust, Field passed)
    {
        int size = wiener ? tuning.Size2 : tuning.Size, length = size * Cells;
        var matcher = new BlockMatcher(lattice, blocks, guide, tuning.Radius, size, shop.Width, tuning.Sparse);
        int[] members = new int[size];
        (float[] haar, float[] back) = Haar(size);
        using Field scratch = shop.Pool.Rent((3 * length) + (2 * Cells * Cells));
        Span<float> group = scratch.Span(0, length), gains = scratch.Span(length, length), between = scratch.Span(2 * length, length);
        Span<float> forward = scratch.Span(3 * length, Cells * Cells), inverse = scratch.Span((3 * length) + (Cells * Cells), Cells * Cells);
        blocks.Forward.CopyTo(forward);
        blocks.TaperedInverse.CopyTo(inverse);
        VectorWidth width = shop.Width;
        foreach (int slice in starts[0])
        {
            shop.Work.Cancellation.ThrowIfCancellationRequested();
            foreach (int row in starts[1])
            {
                foreach (int column in starts[2])
                {
                    matcher.Match(slice, row, column, members);
                    float noise = 1;
                    if (variance is not null)
                    {
                        Gather(variance, members, group);
                        noise = Math.Max(TensorPrimitives.Sum(group) / length, 1e-6f);
                    }

                    Gather(data, members, group);
                    Simd.Run(width, new MatrixProduct(group, forward, between, Cells));
                    Simd.Run(width, new MatrixProduct(haar, between, group, Cells));
                    if (wiener)
                    {
                        Gather(guide, members, gains);
                        Simd.Run(width, new MatrixProduct(gains, forward, between, Cells));
                        Simd.Run(width, new MatrixProduct(haar, between, gains, Cells));
                    }

                    Simd.For(width, length, new Gain(ref group[0], ref gains[0], wiener, noise * (float)(wiener ? tuning.Wiener : tuning.Threshold * tuning.Threshold)));
                    gains[0] = 1; // The group's mean is never shrunk, so that the filter follows a shift of the data.
                    float kept = TensorPrimitives.SumOfSquares(gains) * noise, weight = 1 / kept;
                    TensorPrimitives.Multiply(group, gains, group);
                    Simd.Run(width, new MatrixProduct(back, group, between, Cells));
                    Simd.Run(width, new MatrixProduct(between, inverse, group, Cells));
                    Scatter(group, weight, members, sum);
                    foreach (int member in members)
                    {
                        trust[member] += weight;
                        passed[member] += 1f / length;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Field source, int[] members, Span<float> group)
    {
        int[] offsets = blocks.Offsets;
        for (int k = 0; k < members.Length; k++)
        {
            ref float from = ref source[members[k]], to = ref group[k * Cells];
            for (int cell = 0; cell < offsets.Length; cell += Blocks.Run)
            {
                Vector128.LoadUnsafe(ref from, (nuint)offsets[cell]).StoreUnsafe(ref to, (nuint)cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(Span<float> group, float weight, int[] members, Field sum)
    {
        int[] offsets = blocks.Offsets;
        for (int k = 0; k < members.Length; k++)
        {
            ref float from = ref group[k * Cells], to = ref sum[members[k]];
            for (int cell = 0; cell < offsets.Length; cell += Blocks.Run)
            {
                nuint at = (nuint)offsets[cell];
                (Vector128.LoadUnsafe(ref to, at) + (Vector128.LoadUnsafe(ref from, (nuint)cell) * weight)).StoreUnsafe(ref to, at);
            }
        }
    }

    /// <summary>Where the blocks that lead a group start along a slot: evenly, and once more at the end.</summary>
    private int[] Starts(int slot, int stride)
    {
        int last = lattice.Shape[slot] - blocks.Sides[slot];
        return [.. Enumerable.Range(0, ((last + stride - 1) / stride) + 1).Select(k => Math.Min(k * stride, last))];
    }

    /// <summary>Spreads a value at a block's first cell over the block, tapered.</summary>
    private AxisFilter Spread(int slot)
    {
        int length = lattice.Shape[slot], side = blocks.Sides[slot];
        var rows = new (int, float[])[length];
        for (int i = 0; i < length; i++)
        {
            rows[i] = i >= side - 1 ? (i - side + 1, blocks.Taper) : (0, blocks.Taper[(side - 1 - i)..]);
        }

        return new AxisFilter(length, rows);
    }

    /// <summary>The orthonormal Haar matrix of a power of two, and its transpose.</summary>
    private static (float[] Forward, float[] Inverse) Haar(int size)
    {
        float[] forward = new float[size * size], inverse = new float[size * size];
        for (int k = 0; k < size; k++)
        {
            int count = k == 0 ? 1 : 1 << int.Log2(k), span = size / count, first = k == 0 ? 0 : (k - count) * span;
            for (int i = first; i < first + span; i++)
            {
                forward[(k * size) + i] = inverse[(i * size) + k] = (k == 0 || i < first + (span / 2) ? 1 : -1) / MathF.Sqrt(span);
            }
        }

        return (forward, inverse);
    }

    /// <summary>The gain for each coefficient: the guide's c²/(c² + level), or 1 where the data's c² passes the level.</summary>
    private readonly ref struct Gain(ref float data, ref float gains, bool wiener, float level) : ICellOperator
    {
        private readonly ref float data = ref data, gains = ref gains;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T value = T.Load(in wiener ? ref gains : ref data, index), square = value * value;
            (wiener ? square / (square + T.Of(level)) : T.IfLess(square, T.Of(level), default, T.Of(1))).Store(ref gains, index);
        }
    }
}
