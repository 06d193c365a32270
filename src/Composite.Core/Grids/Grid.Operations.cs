namespace Composite.Core;

// Grids made from functions and from other grids.
public sealed partial class Grid
{
    /// <summary>
    /// Evaluates a function at the cell centres. The grid is centred on the origin, and its longest physical axis
    /// spans [−1, 1].
    /// </summary>
    /// <param name="shape">The number of cells along each axis.</param>
    /// <param name="function">Receives one coordinate per axis, in an array of its own.</param>
    /// <param name="spacing">The size of a cell along each axis, in any one unit; 1 if absent.</param>
    public static Grid Sample(
        IReadOnlyList<int> shape,
        Func<double[], double> function,
        IReadOnlyList<double>? spacing = null
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        var grid = new Grid(new double[CountCells(shape)], shape, spacing);
        double halfExtent = grid.Shape.Zip(grid.Spacing, (length, step) => length * step).Max() / 2;
        for (int cell = 0; cell < grid.Count; cell++)
        {
            double[] point = new double[grid.Rank];
            for (int axis = grid.Rank - 1, rest = cell; axis >= 0; rest /= grid.Shape[axis--])
            {
                int length = grid.Shape[axis];
                point[axis] = ((rest % length) - ((length - 1) / 2.0)) * grid.Spacing[axis] / halfExtent;
            }

            grid.values[cell] = function(point);
        }

        return grid;
    }

    /// <summary>Applies a function to each value. Missing cells stay missing.</summary>
    public Grid Map(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        double[] mapped = new double[Count];
        for (int cell = 0; cell < mapped.Length; cell++)
        {
            mapped[cell] = double.IsNaN(values[cell]) ? double.NaN : function(values[cell]);
        }

        return WithValues(mapped);
    }

    /// <summary>
    /// Combines two grids of one shape, cell by cell. A cell that is missing in either stays missing.
    /// </summary>
    public Grid Map(Grid other, Func<double, double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        RequireSameShape(other, nameof(other));
        double[] mapped = new double[Count];
        for (int cell = 0; cell < mapped.Length; cell++)
        {
            double first = values[cell],
                second = other.values[cell];
            mapped[cell] = double.IsNaN(first) || double.IsNaN(second) ? double.NaN : function(first, second);
        }

        return WithValues(mapped);
    }

    /// <summary>Keeps the cells where the mask is neither 0 nor missing, and marks the others as missing.</summary>
    public Grid Mask(Grid mask)
    {
        RequireSameShape(mask, nameof(mask));
        return Map(mask, (value, keep) => keep == 0 ? double.NaN : value);
    }

    /// <summary>A copy of the cells of a region, which keep their coordinates.</summary>
    public Grid Crop(Region region)
    {
        ArgumentNullException.ThrowIfNull(region);
        bool inside =
            region.Shape.Length == Rank
            && Enumerable.Range(0, Rank).All(axis => region.Shape[axis] <= Shape[axis] - region.Start[axis]);
        Require.That(inside, nameof(region), $"within the grid's {string.Join(" × ", Shape)} cells", region);
        double[] cropped = new double[CountCells(region.Shape)];
        int width = region.Shape[^1],
            filled = 0;
        foreach (int offset in region.RowOffsets(Shape))
        {
            Array.Copy(values, offset, cropped, filled, width);
            filled += width;
        }

        var origin = region.Start.Select((first, axis) => Coordinate(axis, first));
        return new Grid(cropped, Cells with { Shape = region.Shape, Origin = [.. origin] });
    }

    /// <summary>The cells with one index along an axis, as a grid without that axis.</summary>
    public Grid Slice(int axis, int index)
    {
        Require.That(Rank > 1, "grid", "of two or more axes to be sliced", this);
        Require.That(axis >= 0 && axis < Rank, nameof(axis), $"from 0 to {Rank - 1}", axis);
        Require.That(index >= 0 && index < Shape[axis], nameof(index), $"from 0 to {Shape[axis] - 1}", index);
        int[] start = new int[Rank];
        start[axis] = index;
        return Crop(new Region(start, Shape.SetItem(axis, 1))).Reshape(Cells.Without(axis));
    }

    /// <summary>The same values without the axes of length 1. A single cell keeps one axis.</summary>
    public Grid Squeeze()
    {
        var cells = Cells;
        for (int axis = Rank - 1; axis >= 0; axis--)
        {
            cells = Shape[axis] > 1 || (Count == 1 && axis == 0) ? cells : cells.Without(axis);
        }

        return cells.Shape.Length == Rank ? this : Reshape(cells);
    }

    /// <summary>Refuses a grid whose cells do not match this one's, axes of length 1 aside.</summary>
    internal void RequireSameShape(Grid other, string name)
    {
        ArgumentNullException.ThrowIfNull(other, name);
        Require.That(
            Squeeze().Shape.SequenceEqual(other.Squeeze().Shape),
            name,
            $"of shape {string.Join(" × ", Shape)}",
            string.Join(" × ", other.Shape)
        );
    }
}
