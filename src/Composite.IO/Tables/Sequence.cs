namespace Composite.IO.Tables;

/// <summary>What the order of the numbers in a column or a row shows. Missing numbers are passed over.</summary>
internal static class Sequence
{
    /// <summary>Noise puts fewer numbers than this in order too often: 8 are in order once in 20,000 times.</summary>
    public const int LeastOrdered = 8;

    /// <summary>How far a step may differ from the typical one, as a share of it, and count as the same.</summary>
    private const double StepTolerance = 0.01;

    /// <summary>Values turn at more than this share of their steps where noise outweighs their slope.</summary>
    private const double NoisyTurns = 0.1;

    /// <summary>A line lies apart from a matrix if it is so many times farther from it than its lines are.</summary>
    public const double Apart = 8;

    public static double[] Steps(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        return [.. known.Zip(known.Skip(1), (from, to) => to - from)];
    }

    /// <summary>The median size, or NaN if there are no numbers.</summary>
    public static double Typical(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Where(double.IsFinite).Select(Math.Abs).Order()];
        return sizes.Length > 0 ? sizes[(sizes.Length - 1) / 2] : double.NaN;
    }

    /// <summary>Whether every step rises, or every step falls.</summary>
    public static bool IsMonotone(double[] values) =>
        Steps(values) is [_, ..] steps && (steps.All(step => step > 0) || steps.All(step => step < 0));

    public static bool IsEven(double[] values) =>
        Steps(values) is [not 0, ..] steps
        && steps.All(step => Math.Abs(step - steps[0]) < StepTolerance * Math.Abs(steps[0]));

    /// <summary>The share of the steps that differ from the typical one by more than a share of it.</summary>
    public static double Irregularity(double[] values, double tolerance)
    {
        double[] steps = Steps(values);
        double typical = Typical(steps.Where(step => step != 0));
        return steps.Count(step => !(Math.Abs(Math.Abs(step) - typical) <= tolerance * typical))
            / Math.Max(1.0, steps.Length);
    }

    /// <summary>Whether the numbers run one way, or in long sweeps by regular steps, as a setting does.</summary>
    public static bool IsSwept(double[] values)
    {
        double[] steps = [.. Steps(values).Where(step => step != 0)];
        int turns = Turns(steps);
        return steps.Length > 0
            && (turns == 0 || (turns * LeastOrdered <= steps.Length && Irregularity(values, 0.25) < NoisyTurns));
    }

    /// <summary>Whether a line at the edge of a matrix holds coordinates, given the two lines next to it.</summary>
    public static bool IsAxis(double[] edge, double[] next, double[] third)
    {
        if (edge.Length < LeastOrdered || !edge.All(double.IsFinite) || !IsMonotone(edge))
        {
            return false;
        }

        // The edge of a sloping matrix may be in order too, but then it resembles its neighbour.
        double[] steps = [.. Steps(next).Where(step => step != 0)];
        double distance = Typical(edge.Zip(next, (one, other) => one - other));
        bool unlike = distance > Apart * Typical(steps) || Apart * Typical(Steps(Steps(edge))) < Typical(Steps(steps));
        return (unlike && Turns(steps) > Math.Max(2, NoisyTurns * steps.Length))
            || distance > Apart * Math.Max(Typical(next.Zip(third, (one, other) => one - other)), Typical(steps));
    }

    /// <summary>
    /// Whether neighbours are alike: by von Neumann's ratio, three standard errors from what a shuffle would give.
    /// </summary>
    public static bool HasOrder(double[] values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        double mean = known.DefaultIfEmpty().Average();
        return Steps(known).Sum(step => step * step)
            <= 2 * (1 - (3 / Math.Sqrt(known.Length))) * known.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>How far values lie from the line through their neighbours, as a multiple of their stated σ.</summary>
    public static double Scatter(double[] values, double[] sigma)
    {
        // The median size of a second difference of standard normal noise.
        const double Expected = 0.6745 * 2.4495;
        var inner = Enumerable.Range(1, Math.Max(0, values.Length - 2));
        return Typical(inner.Select(at => (values[at - 1] - (2 * values[at]) + values[at + 1]) / sigma[at])) / Expected;
    }

    private static int Turns(double[] steps) => steps.Zip(steps.Skip(1)).Count(two => two.First > 0 != two.Second > 0);
}
