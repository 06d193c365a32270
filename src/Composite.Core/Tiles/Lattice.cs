namespace Composite.Core.Tiles;

/// <summary>
/// An <see cref="Extent"/> with the size of its cells. Filters stream through it slice by slice: the layers of a
/// volume, the rows of an image, or the whole of a signal.
/// </summary>
internal sealed class Lattice : IEquatable<Lattice>
{
    /// <summary>Takes the axes in order, with the size of a cell along each in any unit.</summary>
    public Lattice(IReadOnlyList<int> shape, IReadOnlyList<double> spacing)
    {
        Axes = [.. Enumerable.Range(Extent.Slots - shape.Count, shape.Count)];
        Shape = Extent.Of([.. shape], absent: 1);
        for (int axis = 0; axis < Rank; axis++)
        {
            Step[Axes[axis]] = spacing[axis];
        }

        (SliceSlot, RowSlot) = Rank == 2 ? (1, 0) : (0, 1);
        (Slices, RowLength, SliceLength) = (Shape[SliceSlot], Shape.Columns, Shape[RowSlot] * Shape.Columns);
    }

    /// <summary>The slot of each axis.</summary>
    public int[] Axes { get; }

    /// <summary>The number of cells by slot.</summary>
    public Extent Shape { get; }

    /// <summary>The size of a cell by slot.</summary>
    public double[] Step { get; } = [1, 1, 1];

    public int Rank => Axes.Length;

    /// <summary>The slot that counts the slices.</summary>
    public int SliceSlot { get; }

    /// <summary>The slot that counts the rows within a slice. It holds an axis only in a volume.</summary>
    public int RowSlot { get; }

    public int Slices { get; }

    public int RowLength { get; }

    public int SliceLength { get; }

    public int Count => Slices * SliceLength;

    public int Stride(int slot) =>
        slot == 0 ? Shape.Rows * Shape.Columns
        : slot == 1 ? Shape.Columns
        : 1;

    /// <summary>The lattice with the same axes, and a length and a step for each slot.</summary>
    public Lattice With(Func<int, int> length, Func<int, double> step) =>
        new([.. Axes.Select(length)], [.. Axes.Select(step)]);

    public bool Equals(Lattice? other) =>
        other is not null
        && (Rank, Slices, SliceLength, RowLength) == (other.Rank, other.Slices, other.SliceLength, other.RowLength)
        && (Step[0], Step[1], Step[2]) == (other.Step[0], other.Step[1], other.Step[2]);

    public override bool Equals(object? other) => Equals(other as Lattice);

    public override int GetHashCode() => Count ^ (RowLength << 16) ^ (Step[0] + Step[1] + Step[2]).GetHashCode();
}
