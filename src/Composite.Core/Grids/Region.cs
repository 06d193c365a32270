using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>A box of cells within a grid, which may be larger than any that fits in memory.</summary>
public sealed record Region
{
    /// <summary>Makes the box that has the given first cell and number of cells along each axis.</summary>
    public Region(IReadOnlyList<int> start, IReadOnlyList<int> shape)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(shape);
        Require.That(
            start.Count == shape.Count,
            nameof(start),
            $"{shape.Count} long, like the shape",
            $"{start.Count} long"
        );
        Start = [.. start.Select(first => Require.AtLeast(first, 0, nameof(start)))];
        Shape = [.. shape.Select(length => Require.AtLeast(length, 1, nameof(shape)))];
    }

    /// <summary>The index of the first cell along each axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<int> Start { get; }

    /// <summary>The number of cells along each axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<int> Shape { get; }

    /// <inheritdoc/>
    public bool Equals(Region? other) =>
        other is not null && Start.SequenceEqual(other.Start) && Shape.SequenceEqual(other.Shape);

    /// <inheritdoc/>
    public override int GetHashCode() => Start.Concat(Shape).Aggregate(0, HashCode.Combine);

    /// <summary>The first and last index along each axis.</summary>
    public override string ToString() =>
        $"Region [{string.Join(", ", Start.Zip(Shape, (first, length) => $"{first}..{first + length - 1}"))}]";

    /// <summary>This region in the coordinates of one that contains it.</summary>
    internal Region Within(Region outer) => new([.. Start.Zip(outer.Start, (a, b) => a - b)], Shape);

    /// <summary>For each row of the region, in order, the offset of its first cell in a grid of this shape.</summary>
    internal IEnumerable<int> RowOffsets(IReadOnlyList<int> shape)
    {
        int rows = Grid.CountCells(Shape) / Shape[^1];
        for (int row = 0; row < rows; row++)
        {
            int offset = Start[^1],
                stride = shape[^1];
            for (int axis = Shape.Length - 2, rest = row; axis >= 0; rest /= Shape[axis], stride *= shape[axis--])
            {
                offset += (Start[axis] + (rest % Shape[axis])) * stride;
            }

            yield return offset;
        }
    }
}
