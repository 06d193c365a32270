namespace Composite.IO.Arrays;

/// <summary>How a file's array divides into grids: one for each index along the axes that are not space.</summary>
internal sealed class Layout
{
    /// <summary>Checks the lengths against the limits.</summary>
    public Layout(long[] shape, AxisKind[] kinds)
    {
        Limits.CheckShape(shape);
        Shape = new int[shape.Length];
        Kinds = kinds;
        Strides = new int[shape.Length];
        var gridShape = new List<int>();
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            Shape[axis] = (int)shape[axis];
            if (kinds[axis] == AxisKind.Space)
            {
                Strides[axis] = Cells;
                Cells *= Shape[axis];
                gridShape.Insert(0, Shape[axis]);
            }
            else
            {
                Strides[axis] = Grids;
                Grids *= Shape[axis];
            }
        }

        GridShape = [.. gridShape];
        if (Grids > Limits.Grids)
        {
            throw new InvalidDataException($"it has {Grids} volumes or channels; the limit is {Limits.Grids}");
        }
    }

    public int[] Shape { get; }

    public AxisKind[] Kinds { get; }

    /// <summary>A step along each axis: in cells for space, and in grids otherwise.</summary>
    public int[] Strides { get; }

    public int[] GridShape { get; }

    /// <summary>The cells of one grid.</summary>
    public int Cells { get; } = 1;

    public int Grids { get; } = 1;

    public int Channels => Kinds[^1] == AxisKind.Channel ? Shape[^1] : 1;

    public long Count => (long)Cells * Grids;

    /// <summary>One grid, with a channel axis if there is more than one channel.</summary>
    public static Layout Of(IReadOnlyList<int> shape, int channels = 1)
    {
        long[] lengths = new long[shape.Count];
        for (int axis = 0; axis < lengths.Length; axis++)
        {
            lengths[axis] = shape[axis];
        }

        var layout = new Layout(lengths, new AxisKind[lengths.Length]);
        return channels == 1 ? layout : layout.WithChannels(channels);
    }

    /// <summary>
    /// An array whose axes are space, but perhaps for the last. Complex numbers add a channel axis for their two parts,
    /// so channels of their own become a series.
    /// </summary>
    public static Layout OfArray(long[] shape, AxisKind? lastAxis, bool complex)
    {
        var kinds = new AxisKind[shape.Length];
        kinds[^1] = complex && lastAxis == AxisKind.Channel ? AxisKind.Series : lastAxis ?? AxisKind.Space;
        return kinds[0] != AxisKind.Space ? throw new InvalidDataException("it has one axis, which must be space")
            : complex ? new([.. shape, 2], [.. kinds, AxisKind.Channel])
            : new(shape, kinds);
    }

    /// <summary>The same array, with another meaning for one axis.</summary>
    public Layout WithKind(int axis, AxisKind kind) =>
        new([.. Shape.Select(length => (long)length)], [.. Kinds[..axis], kind, .. Kinds[(axis + 1)..]]);

    /// <summary>The same space and series, with another number of channels.</summary>
    public Layout WithChannels(int channels)
    {
        int[] kept = [.. Enumerable.Range(0, Shape.Length).Where(axis => Kinds[axis] != AxisKind.Channel)];
        long[] shape = [.. kept.Select(axis => (long)Shape[axis])];
        AxisKind[] kinds = [.. kept.Select(axis => Kinds[axis])];
        return channels == 1 ? new(shape, kinds) : new([.. shape, channels], [.. kinds, AxisKind.Channel]);
    }

    public int[] AxesOf(AxisKind kind) => [.. Enumerable.Range(0, Shape.Length).Where(axis => Kinds[axis] == kind)];

    /// <summary>Room for every grid. A reader must fill all of it.</summary>
    public double[][] Allocate()
    {
        Limits.CheckMemory(Count * sizeof(double));
        double[][] grids = new double[Grids][];
        for (int grid = 0; grid < Grids; grid++)
        {
            grids[grid] = GC.AllocateUninitializedArray<double>(Cells);
        }

        return grids;
    }

    /// <summary>The grid and cell at a row-major position in the whole array.</summary>
    public (int Grid, int Cell) Locate(long position)
    {
        int grid = 0,
            cell = 0;
        for (int axis = Shape.Length - 1; axis >= 0; position /= Shape[axis--])
        {
            (Kinds[axis] == AxisKind.Space ? ref cell : ref grid) += (int)(position % Shape[axis]) * Strides[axis];
        }

        return (grid, cell);
    }
}
