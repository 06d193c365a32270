using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The part of a grid that a survey reads: all of a small one, or boxes spread evenly over a large one. So its time is
/// bounded, and the grid need not be in memory.
/// </summary>
/// <param name="Shape">The whole grid, without axes of length 1.</param>
/// <param name="Starts">The first cell of each box.</param>
/// <param name="Boxes">Their values, all of one shape.</param>
internal sealed record Excerpts(int[] Shape, Extent[] Starts, Grid[] Boxes)
{
    /// <summary>The most cells that are read.</summary>
    private const int Budget = 1 << 18;

    /// <summary>The cells of a box of a larger grid.</summary>
    private const int BoxCells = 1 << 10,
        VolumeBoxCells = 3000;

    /// <summary>An axis with fewer cells is too short for blocks to span.</summary>
    private const int ShortestAxis = 8;

    /// <summary>The number of axes that blocks span.</summary>
    public int LongAxes => Shape.Count(length => length >= ShortestAxis);

    public static Excerpts Of(Grid data) =>
        data.Count <= Budget || data.Rank > Extent.Slots
            ? new([.. data.Shape], [default], [data])
            : Of([.. data.Shape], data.Crop);

    public static Excerpts Of(int[] shape, Func<Region, Grid> read)
    {
        int cells = shape.Length == 3 ? VolumeBoxCells : BoxCells;
        int[] sides = BlockLayout.SidesOf(shape, cells);
        Extent[] starts = BlockLayout.Starts(shape, sides, Budget / cells, leastStep: 1);
        return new(shape, starts, Array.ConvertAll(starts, start => read(new(start.Last(shape.Length), sides))));
    }

    public Excerpts Map(Func<Grid, Grid> change) => this with { Boxes = Array.ConvertAll(Boxes, box => change(box)) };

    /// <summary>The sides of a block that spans the long axes.</summary>
    public int[] BlockSides(int side) =>
        [.. Boxes[0].Shape.Select((length, axis) => Shape[axis] >= ShortestAxis ? Math.Min(length, side) : 1)];

    /// <summary>The boxes one after another along the first axis, with a layer of missing cells between them.</summary>
    public Grid Stack()
    {
        if (Boxes.Length == 1)
        {
            return Boxes[0];
        }

        var sides = Boxes[0].Shape;
        int stride = Boxes[0].Count + (Boxes[0].Count / sides[0]);
        double[] stack = new double[Boxes.Length * stride];
        Array.Fill(stack, double.NaN);
        for (int box = 0; box < Boxes.Length; box++)
        {
            Boxes[box].Values.CopyTo(stack.AsSpan(box * stride));
        }

        return Grid.Wrap([Boxes.Length * (sides[0] + 1), .. sides[1..]], stack);
    }
}
