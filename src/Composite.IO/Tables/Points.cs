using Composite.Core;
using Composite.IO.Arrays;

namespace Composite.IO.Tables;

/// <summary>A table's rows as coordinates and a value. Column k is axis k, and coordinates rise along it.</summary>
internal sealed class Points
{
    /// <summary>How far a printed coordinate may lie from its node, in steps.</summary>
    private const double Rounding = 0.1;

    /// <summary>Coordinates that differ by less than this share of their range are the same.</summary>
    private const double Jitter = 1e-9;

    /// <summary>
    /// A lattice with fewer points per node than this is taken for scattered points with rounded coordinates.
    /// </summary>
    private const double LeastOccupancy = 0.25;

    private const double PointsPerBin = 2;

    /// <summary>Axes whose extents differ by more than this factor are taken to have different units.</summary>
    private const double LongestBox = 16;

    private readonly Table table;
    private readonly int[] rows;
    private readonly double[][] distinct;
    private readonly Lattice? lattice;

    public Points(Table table)
    {
        this.table = table;
        var axes = Enumerable.Range(0, table.Columns - 1);
        rows = [.. Enumerable.Range(0, table.Rows).Where(row => axes.All(axis => double.IsFinite(table[row, axis])))];
        distinct = [.. axes.Select(axis => rows.Select(row => table[row, axis]).Distinct().Order().ToArray())];
        lattice = rows.Length == 0 ? null : FindLattice();
    }

    /// <summary>
    /// Whether the rows fill most of a lattice, each node once, as the rows of a matrix hardly would.
    /// </summary>
    public bool IsPlainLattice =>
        lattice is { Axes: var axes, Cells: var cells }
        && cells.Length > 3
        && cells.Length == table.Rows
        && 2.0 * cells.Length > axes.Aggregate(1.0, (count, axis) => count * axis.Length)
        && cells.Distinct().Count() == cells.Length;

    public Dataset ToDataset(IReadOnlyList<int>? bins, List<string> warnings)
    {
        if (!rows.Any(row => double.IsFinite(table[row, distinct.Length])))
        {
            throw new InvalidDataException("no row has all of its coordinates and a value");
        }

        if (rows.Length < table.Rows)
        {
            warnings.Add($"{table.Rows - rows.Length} rows lack a coordinate, and were left out.");
        }

        var (means, counts, origin) =
            bins is null && lattice is not null ? Place(lattice) : Bin(bins ?? ChooseBins(), warnings);
        return new(Layout.Of(means.Shape), [means], SampleType.Float64)
        {
            Counts = counts,
            Origin = origin,
            Warnings = [.. warnings],
        };
    }

    /// <summary>The node of each of some rising coordinates, if they lie on evenly spaced nodes.</summary>
    private static int[]? FindNodes(double[] places, double most)
    {
        double range = places[^1] - places[0];
        double[] gaps =
        [
            .. places.Zip(places.Skip(1), (from, to) => to - from).Where(gap => gap > Jitter * range).Order(),
        ];
        double typical = gaps.Length > 0 ? gaps[(gaps.Length - 1) / 2] : 1;
        if (!(range / typical < most))
        {
            return null;
        }

        int[] nodes = new int[places.Length];
        for (int index = 1; index < nodes.Length; index++)
        {
            nodes[index] = nodes[index - 1] + (int)Math.Round((places[index] - places[index - 1]) / typical);
        }

        double step = range / Math.Max(1, nodes[^1]);
        return places.Zip(nodes).All(pair => Math.Abs(pair.First - places[0] - (pair.Second * step)) <= Rounding * step)
            ? nodes
            : null;
    }

    private Lattice? FindLattice()
    {
        double most = Math.Min(Grid.MaxCells / 2, rows.Length / LeastOccupancy),
            count = 1;
        double[][] axes = new double[distinct.Length][];
        int[] cells = new int[rows.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            double[] places = distinct[axis];
            if (FindNodes(places, most) is not { } nodes || (count *= nodes[^1] + 1) > most)
            {
                return null;
            }

            double step = (places[^1] - places[0]) / Math.Max(1, nodes[^1]);
            axes[axis] = [.. Enumerable.Range(0, nodes[^1] + 1).Select(node => places[0] + (node * step))];
            for (int index = 0; index < nodes.Length; index++)
            {
                axes[axis][nodes[index]] = places[index];
            }

            for (int index = 0; index < cells.Length; index++)
            {
                cells[index] =
                    (cells[index] * axes[axis].Length) + nodes[Array.BinarySearch(places, table[rows[index], axis])];
            }
        }

        return new(axes, cells);
    }

    /// <summary>Puts each value at its node. Repeated nodes get the mean, and then every node a count.</summary>
    private (Grid Means, Grid? Counts, TextOrigin Origin) Place(Lattice nodes)
    {
        var layout = Layout.Of([.. nodes.Axes.Select(axis => axis.Length)]);
        double[] means = layout.Allocate()[0],
            counts = new double[means.Length];
        Array.Fill(means, double.NaN);
        foreach (var (row, cell) in rows.Zip(nodes.Cells))
        {
            double value = table[row, nodes.Axes.Length];
            if (double.IsFinite(value))
            {
                means[cell] = ++counts[cell] == 1 ? value : means[cell] + ((value - means[cell]) / counts[cell]);
            }
            else if (counts[cell] == 0)
            {
                means[cell] = value;
            }
        }

        double[] spacing =
        [
            .. nodes.Axes.Select(axis => axis.Length > 1 ? (axis[^1] - axis[0]) / (axis.Length - 1) : 1),
        ];
        return (
            Grid.Wrap(layout.GridShape, means, spacing),
            counts.Max() > 1 ? Grid.Wrap(layout.GridShape, counts, spacing) : null,
            new(table.Names, null, nodes.Axes, nodes.Cells, table.IsGuessed)
        );
    }

    private (Grid Means, Grid? Counts, TextOrigin Origin) Bin(IReadOnlyList<int> shape, List<string> warnings)
    {
        int rank = distinct.Length;
        if (shape.Count != rank)
        {
            throw new InvalidDataException(
                $"its points have {rank} coordinates, but --bins gives {shape.Count} lengths"
            );
        }

        Limits.CheckMemory(Layout.Of(shape).Count * 2 * sizeof(double));
        BinnedPoints binned;
        try
        {
            binned = new(
                shape,
                [.. rows.Select(row => Enumerable.Range(0, rank).Select(axis => table[row, axis]).ToArray())],
                [.. rows.Select(row => table[row, rank])]
            );
        }
        catch (ArgumentException failure)
        {
            throw new InvalidDataException($"its points cannot be binned: {failure.Message}", failure);
        }

        int empty = binned.Counts.Values.Count(0.0);
        warnings.Add(
            $"{rows.Length} points were binned to {string.Join(" × ", shape)} cells (--bins)."
                + (empty > 0 ? $" {empty} cells got none, and stay missing unless they are filled (--fill)." : "")
        );
        double[][] centres =
        [
            .. shape.Select(
                (length, axis) =>
                    Enumerable
                        .Range(0, length)
                        .Select(index =>
                            binned.Lower[axis] + ((index + 0.5) / length * (binned.Upper[axis] - binned.Lower[axis]))
                        )
                        .ToArray()
            ),
        ];
        return (binned.Means, binned.Counts, new(table.Names, null, centres, null, table.IsGuessed));
    }

    /// <summary>Square cells where the axes seem to share a unit, and else as many cells along each axis.</summary>
    private int[] ChooseBins()
    {
        double[] extents = [.. distinct.Select(places => places[^1] - places[0])],
            spread = [.. extents.Where(extent => extent > 0)];
        double side = Math.Pow(rows.Length / PointsPerBin, 1.0 / Math.Max(1, spread.Length));
        bool square = spread.Length > 0 && spread.Max() / LongestBox <= spread.Min();
        double mean = square ? Math.Exp(spread.Average(Math.Log)) : 0;
        return
        [
            .. extents.Select(
                (extent, axis) =>
                    Math.Clamp((int)Math.Round(square ? side * extent / mean : side), 1, distinct[axis].Length)
            ),
        ];
    }

    /// <summary>The coordinate of each node along each axis, and the cell of each row.</summary>
    private sealed record Lattice(double[][] Axes, int[] Cells);
}
