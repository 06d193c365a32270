using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using Composite.Core.Grids;

namespace Composite.Core;

/// <summary>Immutable values at the centres of the cells of a regular grid. NaN marks a missing cell.</summary>
/// <remarks>Values are in row-major order: the last axis varies fastest.</remarks>
public sealed partial class Grid : IEquatable<Grid>
{
    /// <summary>The most cells that a grid can hold.</summary>
    public const int MaxCells = 2_000_000_000;

    private readonly double[] values;

    /// <summary>Makes a grid from a copy of the values.</summary>
    /// <param name="shape">The number of cells along each axis.</param>
    /// <param name="values">One value per cell, in row-major order.</param>
    /// <param name="spacing">The size of a cell along each axis, in any one unit; 1 if absent.</param>
    public Grid(IReadOnlyList<int> shape, ReadOnlySpan<double> values, IReadOnlyList<double>? spacing = null)
        : this(values.ToArray(), shape, spacing) { }

    private Grid(double[] values, IReadOnlyList<int> shape, IReadOnlyList<double>? spacing)
        : this(values, CellsOf(shape, spacing, values.Length)) { }

    private Grid(double[] values, Cells cells) =>
        (this.values, Cells, Shape, Spacing) = (values, cells, cells.Shape, cells.Spacing);

    /// <summary>The number of cells along each axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<int> Shape { get; }

    /// <summary>The size of a cell along each axis. Estimators use only the ratios.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Spacing { get; }

    /// <summary>The number of axes.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Rank => Shape.Length;

    /// <summary>The number of cells.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Count => values.Length;

    /// <summary>The values, in row-major order.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ReadOnlySpan<double> Values => values;

    /// <summary>The value of the cell with one index per axis.</summary>
    /// <remarks>Two or three indices need no array. In a hot loop over a curve, read <see cref="Values"/>.</remarks>
    public double this[params int[] index]
    {
        // An overload for one index would stop F# from inferring the type of i in grid[i], which programs rely on.
        get
        {
            RequireIndices(index.Length);
            int offset = 0;
            for (int axis = 0; axis < index.Length; axis++)
            {
                offset = Descend(offset, axis, index[axis]);
            }

            return values[offset];
        }
    }

    /// <summary>The value of a cell of a grid with two axes.</summary>
    public double this[int row, int column]
    {
        get
        {
            RequireIndices(2);
            return values[Descend(Descend(0, 0, row), 1, column)];
        }
    }

    /// <summary>The value of a cell of a grid with three axes.</summary>
    public double this[int layer, int row, int column]
    {
        get
        {
            RequireIndices(3);
            return values[Descend(Descend(Descend(0, 0, layer), 1, row), 2, column)];
        }
    }

    /// <summary>Makes a grid that takes over an array without copying it. Do not change the array afterwards.</summary>
    public static Grid Wrap(IReadOnlyList<int> shape, double[] values, IReadOnlyList<double>? spacing = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new Grid(values, shape, spacing);
    }

    /// <summary>The same values with another cell size.</summary>
    public Grid WithSpacing(IReadOnlyList<double> spacing) =>
        Reshape(Cells with { Spacing = CellsOf(Shape, spacing, Count).Spacing });

    /// <inheritdoc/>
    public bool Equals(Grid? other) =>
        other is not null
        && Shape.SequenceEqual(other.Shape)
        && Spacing.SequenceEqual(other.Spacing)
        && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Grid);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rank, Count, values[0], values[Count / 2], values[^1]);

    /// <summary>The shape, the place, the range of the values and the number of missing cells.</summary>
    public override string ToString()
    {
        static string Text(string separator, string format, params IEnumerable<double> numbers) =>
            string.Join(separator, numbers.Select(number => number.ToString(format, CultureInfo.InvariantCulture)));
        var present = values.Where(value => !double.IsNaN(value));
        int missing = Count - present.Count();
        return $"Grid of {string.Join(" × ", Shape)} cell{(Count == 1 ? "" : "s")}"
            + (Spacing.All(step => step == 1) ? "" : $", spacing {Text(" × ", "G4", Spacing)}")
            + (Origin.All(start => start == 0) ? "" : $", origin ({Text(", ", "G7", Origin)})")
            + (missing == Count ? "" : $", values from {Text(" to ", "G4", present.Min(), present.Max())}")
            + (missing == 0 ? "" : $", {missing} missing");
    }

    /// <summary>The same values on as many other cells.</summary>
    internal Grid Reshape(Cells cells)
    {
        RequireOnePerCell(Count, cells.Shape);
        return new(values, cells);
    }

    /// <summary>Other values, not copied, on the same cells.</summary>
    internal Grid WithValues(double[] replacement)
    {
        RequireOnePerCell(replacement.Length, Shape);
        return new(replacement, Cells);
    }

    /// <summary>The number of cells of a shape, which is checked.</summary>
    internal static int CountCells(IReadOnlyList<int> shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        string text = $"[{string.Join(", ", shape)}]";
        bool filled = shape.Count > 0 && shape.All(n => n > 0);
        Require.That(filled, nameof(shape), "one or more lengths of at least 1 (a grid cannot be empty)", text);
        double count = shape.Aggregate(1.0, (product, n) => product * n);
        Require.That(count <= MaxCells, nameof(shape), $"at most {MaxCells} cells in all", text);
        return (int)count;
    }

    private static void RequireOnePerCell(int length, IReadOnlyList<int> shape)
    {
        int count = CountCells(shape);
        Require.That(length == count, nameof(values), $"{count} long, one per cell", $"{length} long");
    }

    private static Cells CellsOf(IReadOnlyList<int> shape, IReadOnlyList<double>? spacing, int count)
    {
        RequireOnePerCell(count, shape);
        ImmutableArray<double> steps = [.. spacing ?? Enumerable.Repeat(1.0, shape.Count)];
        RequireOnePerAxis(steps.Length, shape.Count, nameof(spacing));
        foreach (double step in steps)
        {
            Require.Positive(step, nameof(spacing));
        }

        return new([.. shape], steps, [.. new double[shape.Count]], [.. new bool[shape.Count]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireIndices(int count)
    {
        if (count != Rank)
        {
            Refuse(count);
        }

        void Refuse(int length) => Require.That(false, "index", $"{Rank} long, one per axis", $"{length} long");
    }

    /// <summary>Extends a row-major offset by the index along one more axis, which is checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Descend(int offset, int axis, int index)
    {
        if ((uint)index >= (uint)Shape[axis])
        {
            RefuseIndex(axis, index);
        }

        return (offset * Shape[axis]) + index;
    }

    private void RefuseIndex(int axis, int index) =>
        Require.That(false, nameof(index), $"from 0 to {Shape[axis] - 1} on axis {axis}", index);
}
