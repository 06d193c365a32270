using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise;

/// <summary>
/// Measures how far a cell stands alone. Its gap from its neighbours' median is set against how rough the data are
/// around it, and against any sign that it tops a peak or lies on a line: a star lifts its neighbours too.
/// </summary>
internal sealed class SpikeGauge
{
    /// <summary>The median of |a − b| for independent standard normal a and b.</summary>
    private const double MedianDifference = 0.954;

    /// <summary>By rank, how far the window for the roughness reaches, in cells.</summary>
    private static readonly int[] RoughnessReach = [15, 3, 2];

    private readonly Grid data;
    private readonly Extent shape;
    private readonly Extent[] near,
        faces,
        ring,
        window;

    /// <summary>For each step of the window, the row-major offsets of its cell and of that cell's partner.</summary>
    private readonly int[] pairs;

    /// <summary>How far those lie along each slot, at most.</summary>
    private readonly Extent rim;

    /// <param name="data">One to three axes, each longer than 1.</param>
    public SpikeGauge(Grid data)
    {
        (this.data, shape) = (data, Extent.Of(data.Shape.AsSpan(), absent: 1));
        int rank = data.Rank;
        faces = Steps(rank, 1, 1, 1);
        near = rank == 1 ? Steps(1, 2, 1, 4) : Steps(rank, 1, 1, 2);
        ring = rank == 1 ? Steps(1, 3, 4, 9) : Steps(rank, 2, 4, 4 + (rank % 3));
        window = Steps(rank, RoughnessReach[rank - 1], 0, rank == 3 ? 5 : int.MaxValue);
        rim = Extent.Of(slot => slot >= Extent.Slots - rank ? RoughnessReach[rank - 1] + 1 : 0);
        pairs = new int[2 * window.Length];
        for (int k = 0; k < pairs.Length; k++)
        {
            Extent step = window[k / 2].Plus(faces[k / 2 % faces.Length], k % 2);
            pairs[k] = shape.Index(step.Layers, step.Rows, step.Columns);
        }
    }

    /// <summary>
    /// Whether a cell is no farther than this from the cells before and after it, which is quick to tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsClose(ReadOnlySpan<double> values, int cell, double distance) =>
        !(Math.Abs(values[cell] - values[Math.Max(cell - 1, 0)]) > distance)
        && !(Math.Abs(values[cell] - values[Math.Min(cell + 1, values.Length - 1)]) > distance);

    /// <summary>Whether half of a cell's neighbours lie within a distance of it, and so their median does.</summary>
    public bool HasCompany(int cell, double distance)
    {
        Extent at = shape.Cell(cell);
        int close = 0;
        for (int k = 0; k < near.Length && 2 * close < near.Length; k++)
        {
            close += Math.Abs(Read(at.Plus(near[k], 1)) - data.Values[cell]) <= distance ? 1 : 0;
        }

        return 2 * close >= near.Length;
    }

    /// <summary>The median of a cell's neighbours, or NaN if it has fewer than two.</summary>
    public double Expected(int cell) => Median(shape.Cell(cell), near, out _, out _);

    /// <summary>
    /// The signed height of a cell over its neighbours in local standard deviations, or 0 if it is low.
    /// </summary>
    /// <param name="cell">The cell, in row-major order.</param>
    /// <param name="least">The least standard deviation, above 0.</param>
    /// <param name="low">The height below which it does not matter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Height(int cell, double least, double low)
    {
        Extent at = shape.Cell(cell);
        double value = data.Values[cell],
            expected = Median(at, near, out double lower, out double upper),
            sign = value > expected ? 1 : -1;

        // From the nearer of the middle two: a cell beside a step agrees with half of its neighbours.
        double gap = value - (sign > 0 ? upper : lower);
        if (double.IsNaN(expected) || !(sign * gap > low * least))
        {
            return 0;
        }

        double middle = Median(at, faces, out lower, out upper),
            inner = data.Rank > 1 ? middle : sign > 0 ? lower : upper,
            lift = sign * (inner - Median(at, ring, out _, out _)),
            support = Math.Max(lift > 0 ? lift : 0, data.Rank > 1 ? LineSupport(at, expected, sign) : 0),
            height = gap / double.Hypot(Math.Max(least, Roughness(cell)), support);
        return Math.Abs(height) > low ? height : 0;
    }

    /// <summary>A robust standard deviation from the differences of adjacent cells around one, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Roughness(int cell)
    {
        Extent at = shape.Cell(cell),
            inner = at.Plus(rim, -1),
            outer = at.Plus(rim, 1);
        bool inside =
            shape.Contains(inner.Layers, inner.Rows, inner.Columns)
            && shape.Contains(outer.Layers, outer.Rows, outer.Columns);
        ReadOnlySpan<double> values = data.Values;
        Span<double> differences = stackalloc double[window.Length];
        int count = 0;
        for (int k = 0; k < window.Length; k++)
        {
            double difference = Math.Abs(
                inside
                    ? values[cell + pairs[2 * k]] - values[cell + pairs[(2 * k) + 1]]
                    : Read(at.Plus(window[k], 1)) - Read(at.Plus(window[k], 1).Plus(faces[k % faces.Length], 1))
            );
            differences[count] = difference;
            count += double.IsNaN(difference) ? 0 : 1;
        }

        return count == 0 ? 0 : Order.Quantile(differences[..count], 0.5) / MedianDifference;
    }

    /// <summary>The steps within a reach along each axis whose squared length lies between two bounds.</summary>
    private static Extent[] Steps(int rank, int reach, int least, int most)
    {
        Extent box = Extent.Of(slot => slot >= Extent.Slots - rank ? (2 * reach) + 1 : 1);
        List<Extent> steps = [];
        for (int index = 0; index < box.Count; index++)
        {
            Extent step = box.Cell(index).Plus(new(box.Layers / 2, box.Rows / 2, box.Columns / 2), -1);
            if (step.SquaredLength >= least && step.SquaredLength <= most)
            {
                steps.Add(step);
            }
        }

        return [.. steps];
    }

    /// <summary>The height that three of the four nearest cells on some line through this one reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LineSupport(Extent at, double expected, double sign)
    {
        double support = 0;
        Span<double> heights = stackalloc double[4];
        foreach (Extent step in near.AsSpan(0, near.Length / 2))
        {
            for (int k = 0; k < heights.Length; k++)
            {
                double height = sign * (Read(at.Plus(step, k < 2 ? k - 2 : k - 1)) - expected);
                heights[k] = height > 0 ? height : 0;
            }

            support = Math.Max(support, Order.Quantile(heights, 1 / 3.0));
        }

        return support;
    }

    /// <summary>The median of the cells that are present at some steps from one, and the middle two of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Median(Extent at, Extent[] steps, out double lower, out double upper)
    {
        Span<double> sorted = stackalloc double[steps.Length];
        int count = 0;
        foreach (Extent step in steps)
        {
            if (Read(at.Plus(step, 1)) is var value && !double.IsNaN(value))
            {
                int place = count++;
                for (; place > 0 && sorted[place - 1] > value; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = value;
            }
        }

        (lower, upper) = count == 0 ? (double.NaN, double.NaN) : (sorted[(count - 1) / 2], sorted[count / 2]);
        return count < 2 ? double.NaN : (lower / 2) + (upper / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(Extent at) =>
        shape.Contains(at.Layers, at.Rows, at.Columns)
            ? data.Values[shape.Index(at.Layers, at.Rows, at.Columns)]
            : double.NaN;
}
