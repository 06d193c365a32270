using System.Numerics;

namespace Composite.Core;

// Values from and to the caller's own memory.
public sealed partial class Grid
{
    /// <summary>Makes a grid from numbers of any real type, which may lie apart in their buffer.</summary>
    /// <param name="shape">The number of cells along each axis.</param>
    /// <param name="values">The buffer, from the first cell on.</param>
    /// <param name="strides">
    /// The elements (not bytes) from one cell to the next along each axis, such as [pitch, 3] for one channel of an
    /// image with padded rows. If absent, the values are in row-major order and fill the buffer.
    /// </param>
    /// <param name="spacing">The size of a cell along each axis, in any one unit; 1 if absent.</param>
    public static Grid From<T>(
        IReadOnlyList<int> shape,
        ReadOnlySpan<T> values,
        IReadOnlyList<int>? strides = null,
        IReadOnlyList<double>? spacing = null
    )
        where T : INumber<T>
    {
        int[] steps = CheckStrides(shape, strides, values.Length, nameof(values));
        double[] copy = GC.AllocateUninitializedArray<double>(CountCells(shape));
        for (int cell = 0, width = shape[^1], step = steps[^1]; cell < copy.Length; cell += width)
        {
            var row = values[OffsetOf(cell, shape, steps)..];
            for (int column = 0; column < width; column++)
            {
                copy[cell + column] = double.CreateSaturating(row[column * step]);
            }
        }

        return new Grid(copy, shape, spacing);
    }

    /// <summary>
    /// Writes the values into a buffer of any real type, and leaves the elements between them alone. For an integer
    /// type they are rounded to the nearest, ties to even, and clamped to its range.
    /// </summary>
    /// <param name="destination">The buffer, from the first cell on.</param>
    /// <param name="strides">As for <see cref="From"/>. No two cells may share an element.</param>
    /// <exception cref="ArgumentException">A cell is missing, and the type has no NaN. Nothing is written.</exception>
    public void CopyTo<T>(Span<T> destination, IReadOnlyList<int>? strides = null)
        where T : INumber<T>
    {
        IReadOnlyList<int> shape = Shape;
        int[] steps = CheckStrides(shape, strides, destination.Length, nameof(destination));
        Require.That(AreApart(steps), nameof(strides), "such that no cells overlap", $"[{string.Join(", ", steps)}]");
        Require.That(
            T.IsNaN(T.CreateSaturating(double.NaN)) || !Values.Contains(double.NaN),
            nameof(destination),
            "of a floating-point type to hold missing cells (or fit with Fill)",
            $"of {typeof(T).Name}"
        );
        bool whole = T.IsZero(T.CreateSaturating(0.5));
        for (int cell = 0, width = shape[^1], step = steps[^1]; cell < Count; cell += width)
        {
            var row = destination[OffsetOf(cell, shape, steps)..];
            for (int column = 0; column < width; column++)
            {
                double value = values[cell + column];
                row[column * step] = T.CreateSaturating(whole ? Math.Round(value) : value);
            }
        }
    }

    /// <summary>The strides that were given, or row-major ones. They reach no further than the buffer.</summary>
    private static int[] CheckStrides(IReadOnlyList<int> shape, IReadOnlyList<int>? strides, int length, string name)
    {
        int count = CountCells(shape);
        if (strides is null)
        {
            Require.That(length == count, name, $"{count} long, one per cell", $"{length} long");
            return [.. shape.Select(side => count /= side)];
        }

        RequireOnePerAxis(strides.Count, shape.Count, nameof(strides));
        long needed = 1 + shape.Zip(strides, (side, step) => (side - 1L) * Require.AtLeast(step, 0, "a stride")).Sum();
        Require.That(length >= needed, name, $"at least {needed} long for these strides", $"{length} long");
        return [.. strides];
    }

    private static int OffsetOf(int cell, IReadOnlyList<int> shape, int[] strides)
    {
        int offset = 0;
        for (int axis = strides.Length - 1; axis >= 0; cell /= shape[axis--])
        {
            offset += cell % shape[axis] * strides[axis];
        }

        return offset;
    }

    /// <summary>Whether each stride steps over all that the shorter ones reach.</summary>
    private bool AreApart(int[] strides)
    {
        long reach = 0;
        foreach (int axis in Enumerable.Range(0, Rank).Where(axis => Shape[axis] > 1).OrderBy(axis => strides[axis]))
        {
            if (strides[axis] <= reach)
            {
                return false;
            }

            reach += (Shape[axis] - 1L) * strides[axis];
        }

        return true;
    }
}
