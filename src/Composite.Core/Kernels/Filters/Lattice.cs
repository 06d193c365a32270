namespace Composite.Core;

/// <summary>
/// The cells of one to three axes, laid out as slices of rows. A signal is one row, and an image has one row per slice.
/// </summary>
internal sealed class Lattice
{
    public const int Slots = 3;

    /// <summary>Takes the axes in order, with the size of a cell along each in any unit.</summary>
    public Lattice(IReadOnlyList<int> shape, IReadOnlyList<double> spacing)
    {
        Axes = shape.Count switch
        {
            1 => [2],
            2 => [0, 2],
            _ => [0, 1, 2],
        };
        for (int k = 0; k < Rank; k++)
        {
            Shape[Axes[k]] = shape[k];
            Step[Axes[k]] = spacing[k];
        }

        (Slices, RowLength, SliceLength) = (Shape[0], Shape[2], Shape[1] * Shape[2]);
    }

    /// <summary>The slots that hold an axis.</summary>
    public int[] Axes { get; }

    /// <summary>The number of cells by slot: slices, rows and columns.</summary>
    public int[] Shape { get; } = [1, 1, 1];

    /// <summary>The size of a cell by slot.</summary>
    public double[] Step { get; } = [1, 1, 1];

    public int Rank => Axes.Length;

    public int Slices { get; }

    public int RowLength { get; }

    public int SliceLength { get; }

    public int Count => Slices * SliceLength;

    public int Stride(int slot) =>
        slot == 0 ? SliceLength
        : slot == 1 ? RowLength
        : 1;

    /// <summary>The lattice with the same axes, and a length and a step for each slot.</summary>
    public Lattice With(Func<int, int> length, Func<int, double> step) =>
        new([.. Axes.Select(length)], [.. Axes.Select(step)]);
}
