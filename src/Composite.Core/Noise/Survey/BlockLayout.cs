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
        Sides = new int[shape.Length];
        for (int side = 1; side <= cells / 2 && Product(Sides) < Math.Min(cells, Product(shape)); side++)
        {
            for (int axis = 0; axis < shape.Length; axis++)
            {
                Sides[axis] = Math.Min(side, shape[axis]);
            }
        }

        int[] counts = new int[shape.Length];
        for (double step = 0.5; step == 0.5 || (Product(counts) > budget && step < Product(shape)); step *= 1.05)
        {
            IsDense = step == 0.5;
            for (int axis = 0; axis < shape.Length; axis++)
            {
                int slack = shape[axis] - Sides[axis];
                int count = 1 + (int)Math.Ceiling(slack / Math.Max(1, step * Sides[axis]));
                counts[axis] = count + (count & slack & 1); // No block can sit in the middle of an odd slack.
            }
        }

        (Origins, Offsets) = ([0], [0]);
        for (int axis = 0; axis < shape.Length; axis++)
        {
            int slack = shape[axis] - Sides[axis],
                last = counts[axis] - 1;
            int Position(int index) =>
                2 * index <= last ? (int)((long)index * slack / Math.Max(1, last)) : slack - Position(last - index);
            Origins = Extend(Origins, shape[axis], counts[axis], Position);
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
