using Composite.Core;

namespace Composite.IO.Tables;

/// <summary>Evenly spaced nodes on which all rows of a table lie. Coordinates rise along each axis.</summary>
/// <param name="Axes">The coordinate of each node along each axis.</param>
/// <param name="Cells">The node of each row, in row-major order.</param>
internal sealed record Lattice(double[][] Axes, int[] Cells)
{
    /// <summary>How far any coordinate may lie from its node, in steps.</summary>
    private const double Tolerance = 0.1;

    /// <summary>How far a rounded coordinate may lie from a line fitted to all, in units of its last digit.</summary>
    private const double Rounding = 0.55;

    /// <summary>Below this many units of the last digit to a step, rounding cannot be told from gaps.</summary>
    private const double LeastRoundedStep = 1.25;

    /// <summary>Coordinates that differ by less than this share of their range are the same.</summary>
    private const double Jitter = 1e-9;

    /// <summary>With fewer rows per node than this, the rows are scattered points with rounded coordinates.</summary>
    private const double LeastOccupancy = 0.25;

    /// <param name="coordinates">For each axis, the finite coordinate of each row.</param>
    public static Lattice? Find(double[][] coordinates)
    {
        int[] cells = new int[coordinates[0].Length];
        double most = Math.Min(Grid.MaxCells / 2, cells.Length / LeastOccupancy),
            count = 1;
        double[][] axes = new double[coordinates.Length][];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            double[] places = [.. coordinates[axis].Distinct().Order()];
            if (places.Length == 0 || FindNodes(places, most) is not { } nodes || (count *= nodes[^1] + 1) > most)
            {
                return null;
            }

            double step = (places[^1] - places[0]) / Math.Max(1, nodes[^1]);
            axes[axis] = [.. Enumerable.Range(0, nodes[^1] + 1).Select(node => places[0] + (node * step))];
            for (int index = 0; index < nodes.Length; index++)
            {
                axes[axis][nodes[index]] = places[index];
            }

            for (int row = 0; row < cells.Length; row++)
            {
                cells[row] =
                    (cells[row] * axes[axis].Length) + nodes[Array.BinarySearch(places, coordinates[axis][row])];
            }
        }

        return new(axes, cells);
    }

    /// <summary>The node of each of some rising coordinates, if they lie on evenly spaced nodes.</summary>
    private static int[]? FindNodes(double[] places, double most)
    {
        if (IsRoundedEven(places))
        {
            return [.. Enumerable.Range(0, places.Length)];
        }

        double range = places[^1] - places[0];
        double[] gaps = Array.FindAll(Sequence.Steps(places), gap => gap > Jitter * range);
        double typical = gaps.Length > 0 ? Sequence.Typical(gaps) : 1;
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
        return places
            .Zip(nodes)
            .All(pair => Math.Abs(pair.First - places[0] - (pair.Second * step)) <= Tolerance * step)
            ? nodes
            : null;
    }

    /// <summary>
    /// Whether an even axis, printed with few digits, gives these coordinates: 0, 0.2, 0.3, 0.5, 0.6.
    /// </summary>
    private static bool IsRoundedEven(double[] places)
    {
        if (places.Length < Roles.FewRows)
        {
            return false;
        }

        double middle = (places.Length - 1) / 2.0,
            mean = places.Average(),
            step =
                places.Select((x, i) => (x - mean) * (i - middle)).Sum()
                / places.Select((_, i) => (i - middle) * (i - middle)).Sum(),
            digit = Math.Pow(10, Math.Floor(Math.Log10(step / LeastRoundedStep)));

        // The line's own error is of the order of a digit over the root of the count.
        double reach = (Rounding + (1 / Math.Sqrt(places.Length))) * digit;
        return places.All(x => Math.Abs((x / digit) - Math.Round(x / digit)) < 1e-6)
            && places.Select((x, i) => Math.Abs(x - mean - (step * (i - middle)))).Max() <= reach;
    }
}
