namespace Composite.Core.Grids;

/// <summary>The missing cells of a grid, in layers from their rims inwards.</summary>
internal sealed class Holes
{
    private readonly int[] shape;

    /// <summary>The missing cells by rising depth. There are none if no cell has a value.</summary>
    private readonly List<int> order = [];

    public Holes(Grid grid)
    {
        (shape, Depth) = ([.. grid.Shape], new int[grid.Count]);
        ReadOnlySpan<double> values = grid.Values;
        Span<int> around = stackalloc int[2 * shape.Length];
        for (int next = -values.Length; next < order.Count; next++)
        {
            // First come the cells that have a value, and then those that they have led to.
            int cell = next < 0 ? next + values.Length : order[next];
            foreach (int other in next < 0 && double.IsNaN(values[cell]) ? [] : Neighbours(cell, around))
            {
                if (Depth[other] == 0 && double.IsNaN(values[other]))
                {
                    Depth[other] = Depth[cell] + 1;
                    order.Add(other);
                }
            }
        }
    }

    /// <summary>For each cell, the steps along the axes to the nearest one that has a value.</summary>
    public int[] Depth { get; }

    /// <summary>A grid with its holes closed.</summary>
    public static Grid Close(Grid grid) => grid.Values.Contains(double.NaN) ? new Holes(grid).Continue(grid) : grid;

    /// <summary>Gives each missing cell the mean of its neighbours that lie nearer to the rim.</summary>
    public Grid Continue(Grid grid)
    {
        double[] values = grid.Values.ToArray();
        Span<int> around = stackalloc int[2 * shape.Length];
        foreach (int cell in order)
        {
            (double mean, int count) = (0, 0);
            foreach (int other in Neighbours(cell, around))
            {
                mean += Depth[other] < Depth[cell] ? (values[other] - mean) / ++count : 0;
            }

            values[cell] = mean;
        }

        return grid.WithValues(values);
    }

    /// <summary>For each cell, the greatest depth that is reached by going inwards from it.</summary>
    public int[] Floors()
    {
        int[] floors = [.. Depth];
        Span<int> around = stackalloc int[2 * shape.Length];
        for (int next = order.Count - 1; next >= 0; next--)
        {
            int cell = order[next];
            foreach (int other in Neighbours(cell, around))
            {
                floors[cell] = Math.Max(floors[cell], Depth[other] > Depth[cell] ? floors[other] : 0);
            }
        }

        return floors;
    }

    private ReadOnlySpan<int> Neighbours(int cell, Span<int> found)
    {
        int count = 0;
        for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            int index = cell / stride % shape[axis];
            if (index > 0)
            {
                found[count++] = cell - stride;
            }

            if (index < shape[axis] - 1)
            {
                found[count++] = cell + stride;
            }
        }

        return found[..count];
    }
}
