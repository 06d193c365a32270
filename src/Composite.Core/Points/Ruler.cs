namespace Composite.Core.Points;

/// <summary>Measures an uneven axis in cells, whose size follows the density of the points.</summary>
internal static class Ruler
{
    /// <summary>A gap is shortened to so many cells: few weights reach farther.</summary>
    public const int LongestGap = 64;

    /// <summary>A step is compared with the median of so many on either side.</summary>
    private const int Neighbours = 7;

    /// <summary>A step is regular if it is within this share of a whole number of its neighbours.</summary>
    private const double Tolerance = 0.35;

    /// <summary>The share of the steps that must be regular. Of random steps, 55% are.</summary>
    private const double RegularShare = 0.9;

    /// <summary>
    /// With more cells to a step than this, the points come in bursts, and the gaps are the true steps.
    /// </summary>
    private const double MostCellsPerStep = 4;

    /// <summary>Steady steps change by at most the first share, at all but the second share of the points.</summary>
    private const double SteadyChange = 0.15,
        UnsteadyShare = 0.05;

    /// <summary>
    /// Cells for each step between random points. With fewer, a cell too often holds both sides of a jump.
    /// </summary>
    private const double CellsPerStep = 2;

    /// <summary>
    /// A density is read from so many steps at a time, which tames the close pairs among random points.
    /// </summary>
    private const int Span = 4;

    /// <summary>The density is averaged over this share of the points, twice.</summary>
    private const double Window = 0.125;

    /// <summary>Cells keep one size while the density stays within this factor of its mean.</summary>
    private const double EvenDensity = 2;

    /// <summary>A cell for each place, and empty cells for gaps. It suits steps that change slowly or seldom.</summary>
    /// <param name="x">The coordinates, in any order.</param>
    /// <param name="isRegular">Whether it suits these.</param>
    public static double[] Count(double[] x, out bool isRegular)
    {
        double[] places = [.. x.Distinct().Order()];
        double[] steps = Steps(places, 1);
        double[] ratios =
        [
            .. steps.Select(
                (step, at) =>
                {
                    // The median of steps that only grow is the middle one, so the window narrows towards the ends.
                    int reach = Math.Clamp(Math.Min(at, steps.Length - 1 - at), 1, Neighbours),
                        length = Math.Min((2 * reach) + 1, steps.Length),
                        first = Math.Clamp(at - reach, 0, steps.Length - length);
                    double[] near = steps[first..(first + length)];
                    Array.Sort(near);
                    return step / near[(length - 1) / 2];
                }
            ),
        ];
        double[] cells = Array.ConvertAll(ratios, ratio => Math.Max(1, Math.Round(ratio)));
        isRegular =
            ratios.Zip(cells).Count(two => Math.Abs(two.First - two.Second) <= Tolerance) >= RegularShare * steps.Length
            && cells.Sum() <= MostCellsPerStep * steps.Length;
        return Lay(x, places, cells);
    }

    /// <summary>The place of each x in cells that change their size slowly, if at all. It suits any steps.</summary>
    public static double[] Measure(double[] x)
    {
        double[] places = [.. x.Distinct().Order()];
        int span = Math.Min(Span, places.Length - 1);
        double[] logs = Array.ConvertAll(Steps(places, span), length => Math.Log(length / span));
        double mean = logs.Average(),
            slack = Math.Log(EvenDensity);
        int reach = Math.Max(Neighbours, (int)(Window * logs.Length / 2));
        logs = Average(Average(logs, reach), reach);
        double[] sizes = Array.ConvertAll(logs, log => Math.Exp(log - Math.Clamp(log - mean, -slack, slack)));
        double Cell(int at) => sizes[Math.Clamp(at - (span / 2), 0, sizes.Length - 1)] / CellsPerStep;
        return Lay(x, places, [.. Steps(places, 1).Select((step, at) => step / Cell(at))]);
    }

    /// <summary>Whether the places have a cell each, and nearly every step is like the one before it.</summary>
    public static bool IsSteady(double[] x, double[] cells)
    {
        double[] steps = Steps([.. x.Distinct().Order()], 1);
        double[] changes =
        [
            .. steps
                .Zip(steps.Skip(1))
                .Where(two => Math.Abs(two.Second - two.First) > SteadyChange * two.First)
                .Select(two => Math.Abs(two.Second - two.First)),
        ];

        // Rounding changes a step by one unit of the last digit, and leaves no gap.
        return Array.TrueForAll(cells, double.IsInteger)
            && (
                changes.Length <= UnsteadyShare * steps.Length
                || (changes.Max() < changes.Min() * (1 + SteadyChange) && cells.Max() == steps.Length)
            );
    }

    private static double[] Steps(double[] places, int span) =>
        [.. places.Zip(places.Skip(span), (from, to) => to - from)];

    private static double[] Lay(double[] x, double[] places, double[] steps)
    {
        double[] cells = new double[places.Length];
        for (int at = 0; at < steps.Length; at++)
        {
            cells[at + 1] = cells[at] + (steps[at] < LongestGap ? steps[at] : LongestGap);
        }

        return Array.ConvertAll(x, place => cells[Array.BinarySearch(places, place)]);
    }

    private static double[] Average(double[] values, int reach)
    {
        double[] sums = new double[values.Length + 1];
        for (int at = 0; at < values.Length; at++)
        {
            sums[at + 1] = sums[at] + values[at];
        }

        double Mean(int from, int to) => (sums[to] - sums[from]) / (to - from);
        return [.. values.Select((_, at) => Mean(Math.Max(0, at - reach), Math.Min(values.Length, at + reach + 1)))];
    }
}
