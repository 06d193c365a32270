using System.Buffers;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Equal blocks of the excerpts, side by side so that one transform serves them all. Blocks with many missing cells
/// are left out, and so are those on padding or saturation, which have no noise.
/// </summary>
internal sealed class BlockBatch
{
    /// <summary>The share of a block that may be missing. Its neighbours stand in for such a cell.</summary>
    private const double MostMissing = 0.13;

    /// <summary>
    /// A block lies on a plateau if so many of its cells repeat the one before, and so many times the usual share.
    /// </summary>
    private const double PlateauShare = 0.15,
        PlateauExcess = 4;

    /// <summary>
    /// Values are cut off this many units from their block's first, so that fourth powers are finite.
    /// </summary>
    private const double Farthest = 1e30;

    /// <param name="excerpts">The data.</param>
    /// <param name="side">The cells of a block along each long axis.</param>
    /// <param name="budget">The most blocks.</param>
    /// <param name="unit">The difference that becomes 1.</param>
    public BlockBatch(Excerpts excerpts, int side, int budget, double unit)
    {
        int[] sides = excerpts.BlockSides(side);
        Sides = Extent.Of(sides, absent: 1);
        Extent[] starts = BlockLayout.Starts(
            excerpts.Boxes[0].Shape.AsSpan(),
            sides,
            Math.Max(1, budget / excerpts.Boxes.Length),
            leastStep: excerpts.LongAxes == 1 ? 0.25 : 0.5
        );
        Overlap = Math.Max(1, (double)starts.Length * Sides.Count / excerpts.Boxes[0].Count);
        var found = new Block[starts.Length * excerpts.Boxes.Length];
        int size = (int)Sides.Count,
            count = 0;
        double[] read = ArrayPool<double>.Shared.Rent(found.Length * size),
            repeats = new double[found.Length];
        for (int box = 0; box < excerpts.Boxes.Length; box++)
        {
            count += Read(excerpts, box, starts, unit, found.AsSpan(count), read.AsSpan(count * size));
        }

        for (int index = 0; index < count; index++)
        {
            repeats[index] = found[index].Repeats;
        }

        double usual = count == 0 ? 0 : Order.Quantile(repeats.AsSpan(0, count), 0.25);
        int kept = 0;
        for (int index = 0; index < count; index++)
        {
            if (found[index].Repeats <= Math.Max(PlateauShare, PlateauExcess * usual))
            {
                read.AsSpan(index * size, size).CopyTo(read.AsSpan(kept * size));
                found[kept++] = found[index];
            }
        }

        Blocks = kept == found.Length ? found : found[..kept];
        Values = Transposed(read, kept, size);
        ArrayPool<double>.Shared.Return(read);
    }

    public Extent Sides { get; }

    public Block[] Blocks { get; }

    public int Count => Blocks.Length;

    /// <summary>The number of blocks that hold a typical cell, at least 1.</summary>
    public double Overlap { get; }

    /// <summary>By cell of a block and then by block, the differences from the block's mean.</summary>
    public double[] Values { get; }

    /// <summary>The mean over each block of other excerpts of the same cells.</summary>
    public double[] MeansOf(Excerpts other) =>
        Array.ConvertAll(Blocks, block =>
        {
            Extent first = block.Start.Plus(other.Starts[block.Box], -1);
            int rank = other.Shape.Length;
            return other.Boxes[block.Box].Crop(new(first.Last(rank), Sides.Last(rank))).Values.ToArray().Average();
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Transposed(double[] blocks, int count, int size)
    {
        double[] values = GC.AllocateUninitializedArray<double>(count * size);
        for (int block = 0; block < count; block++)
        {
            for (int cell = 0; cell < size; cell++)
            {
                values[(cell * count) + block] = blocks[(block * size) + cell];
            }
        }

        return values;
    }

    /// <summary>Writes the usable blocks of one box, and their values in turn. It returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Read(Excerpts excerpts, int index, Extent[] starts, double unit, Span<Block> found, Span<double> all)
    {
        Grid box = excerpts.Boxes[index];
        Extent shape = Extent.Of(box.Shape.AsSpan(), absent: 1);
        int[] offsets = new int[Sides.Count];
        for (int cell = 0; cell < offsets.Length; cell++)
        {
            Extent at = Sides.Cell(cell);
            offsets[cell] = shape.Index(at.Layers, at.Rows, at.Columns);
        }

        SpikeGauge? gauge = null;
        int count = 0,
            mostMissing = (int)(MostMissing * offsets.Length);
        ReadOnlySpan<double> source = box.Values;
        foreach (Extent start in starts)
        {
            int first = shape.Index(start.Layers, start.Rows, start.Columns),
                missing = 0,
                repeats = 0;
            Span<double> values = all.Slice(count * offsets.Length, offsets.Length);
            double sum = 0,
                anchor = 0;
            for (int cell = 0; cell < values.Length && missing <= mostMissing; cell++)
            {
                double value = source[first + offsets[cell]];
                if (double.IsNaN(value))
                {
                    (value, missing) = ((gauge ??= new(box)).Expected(first + offsets[cell]), missing + 1);
                }

                anchor = cell == 0 ? value : anchor;
                sum += values[cell] = Math.Clamp((value - anchor) / unit, -Farthest, Farthest);
                repeats += cell > 0 && values[cell] == values[cell - 1] ? 1 : 0;
            }

            if (missing <= mostMissing && repeats < values.Length - 1 && double.IsFinite(sum))
            {
                // A cell that stands in has almost no noise.
                double mean = sum / values.Length,
                    gain = 1 / Math.Sqrt(1 - ((double)missing / values.Length));
                foreach (ref double value in values)
                {
                    value = (value - mean) * gain;
                }

                Extent place = excerpts.Starts[index].Plus(start, 1);
                found[count++] = new(index, place, anchor + (unit * mean), (double)repeats / values.Length);
            }
        }

        return count;
    }

    /// <param name="Box">The excerpt that holds it.</param>
    /// <param name="Start">Its first cell in the whole grid.</param>
    /// <param name="Level">Its mean, in the data's units.</param>
    /// <param name="Repeats">The share of its cells that equal the one before.</param>
    internal sealed record Block(int Box, Extent Start, double Level, double Repeats);
}
