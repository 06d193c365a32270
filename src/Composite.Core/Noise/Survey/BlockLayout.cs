using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// A bounded number of equal blocks, spread evenly over a grid. Flips and transposes map it to itself.
/// </summary>
internal sealed class BlockLayout
{
    /// <param name="shape">The grid's shape.</param>
    /// <param name="cells">The cells that a block should have.</param>
    /// <param name="budget">The most blocks. Within it, neighbours overlap by half.</param>
    public BlockLayout(ReadOnlySpan<int> shape, long cells, long budget)
    {
        Sides = SidesOf(shape, cells);
        (int[] counts, IsDense) = Counts(shape, Sides, budget, leastStep: 0.5);
        (Origins, Offsets) = ([0], [0]);
        for (int axis = 0; axis < shape.Length; axis++)
        {
            (int slack, int count) = (shape[axis] - Sides[axis], counts[axis]);
            Origins = Extend(Origins, shape[axis], count, index => Position(index, count, slack));
            Offsets = Extend(Offsets, shape[axis], Sides[axis], index => index);
        }

        Overlap = Math.Max(1, (double)Origins.Length * Offsets.Length / Product(shape));
    }

    /// <summary>The cells of a block along each axis.</summary>
    public int[] Sides { get; }

    /// <summary>The first cell of each block.</summary>
    public int[] Origins { get; }

    /// <summary>The cells of a block in row-major order, from its first.</summary>
    public int[] Offsets { get; }

    /// <summary>Whether a greater budget would add no blocks.</summary>
    public bool IsDense { get; }

    /// <summary>The number of blocks that hold a typical cell, at least 1.</summary>
    public double Overlap { get; }

    /// <summary>The sides of the most nearly cubic block with so many cells.</summary>
    public static int[] SidesOf(ReadOnlySpan<int> shape, long cells)
    {
        int[] sides = new int[shape.Length];
        for (int side = 1; side <= cells / 2 && Product(sides) < Math.Min(cells, Product(shape)); side++)
        {
            for (int axis = 0; axis < shape.Length; axis++)
            {
                sides[axis] = Math.Min(side, shape[axis]);
            }
        }

        return sides;
    }

    /// <summary>The first cells of blocks that lie at least about a share of their sides apart.</summary>
    public static Extent[] Starts(ReadOnlySpan<int> shape, int[] sides, int budget, double leastStep)
    {
        Extent counts = Extent.Of(Counts(shape, sides, budget, leastStep).Counts, absent: 1),
            slack = Extent.Of(shape, absent: 1).Plus(Extent.Of(sides, absent: 1), -1);
        var starts = new Extent[counts.Count];
        for (int index = 0; index < starts.Length; index++)
        {
            Extent at = counts.Cell(index);
            starts[index] = new(
                Position(at.Layers, counts.Layers, slack.Layers),
                Position(at.Rows, counts.Rows, slack.Rows),
                Position(at.Columns, counts.Columns, slack.Columns)
            );
        }

        return starts;
    }

    private static (int[] Counts, bool IsDense) Counts(
        ReadOnlySpan<int> shape,
        int[] sides,
        long budget,
        double leastStep
    )
    {
        int[] counts = new int[shape.Length];
        for (double step = leastStep; ; step *= 1.05)
        {
            for (int axis = 0; axis < shape.Length; axis++)
            {
                int slack = shape[axis] - sides[axis];
                int count = 1 + (int)Math.Ceiling(slack / Math.Max(1, step * sides[axis]));
                counts[axis] = count + (count & slack & 1); // No block can sit in the middle of an odd slack.
            }

            if (Product(counts) <= budget || step * 1.05 >= Product(shape))
            {
                return (counts, step == leastStep);
            }
        }
    }

    private static int Position(int index, int count, int slack) =>
        2 * index < count
            ? (int)((long)index * slack / Math.Max(1, count - 1))
            : slack - Position(count - 1 - index, count, slack);

    private static long Product(ReadOnlySpan<int> factors)
    {
        long product = 1;
        foreach (int factor in factors)
        {
            product *= factor;
        }

        return product;
    }

    private static int[] Extend(int[] offsets, int length, int count, Func<int, int> position)
    {
        int[] extended = new int[offsets.Length * count];
        for (int index = 0; index < extended.Length; index++)
        {
            extended[index] = (offsets[index / count] * length) + position(index % count);
        }

        return extended;
    }
}
