using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The variance against the level: a straight line, which is what counting gives, with a bend added for as long as the
/// blocks call for one. That follows speckle, gamma curves and clipping too.
/// </summary>
internal sealed class LevelFit(BlockBatch batch, Bands bands, bool straight)
{
    /// <summary>
    /// A group of blocks holds at most this share of them, and spans at most this share of the levels.
    /// </summary>
    private const double GroupShare = 1 / 16.0;

    /// <summary>The least weight of a group: its mean then has a relative error of a quarter.</summary>
    private const double LeastWeight = 16;

    /// <summary>The relative error of a group's mean that no number of blocks removes.</summary>
    private const double ModelError = 0.04;

    /// <summary>What the slope, and each bend, must take off the deviance.</summary>
    private const double SlopeCost = 20,
        BendCost = 16;

    /// <summary>The least ratio of the greatest variance to the least that deserves a curve.</summary>
    private const double LeastContrast = 1.6;

    /// <summary>At levels where fewer blocks than this share are believed, those few are edges that passed.</summary>
    private const double LeastBelieved = 0.3;

    /// <summary>A bound counts if it lies below this share of the line.</summary>
    private const double BoundSlack = 0.8;

    private const int MostKnots = 7;

    private readonly int[] order = Sorted(batch);

    /// <summary>The curve of the estimates over another factor, or null if they do not call for one.</summary>
    public Factor<LevelCurve>? Fit(VarianceEvidence evidence, double[]? other)
    {
        Group[] groups = Groups(evidence, other);
        if (groups.Length < 2)
        {
            return null;
        }

        Curve curve = Through(groups, [0, groups.Length - 1]);
        while (!straight && curve.Knots.Length < MostKnots)
        {
            Curve? bent = null;
            for (int knot = 0; knot < groups.Length; knot++)
            {
                if (~Array.BinarySearch(curve.Knots, knot) is >= 0 and var at)
                {
                    Curve trial = Through(groups, [.. curve.Knots.AsSpan(..at), knot, .. curve.Knots.AsSpan(at..)]);
                    bent = bent is null || trial.Deviance < bent.Deviance ? trial : bent;
                }
            }

            if (bent is null || !(bent.Deviance + BendCost < curve.Deviance))
            {
                break;
            }

            curve = bent;
        }

        // The gain is by the blocks' own weights, as that of a map of the place is.
        double flat = evidence.MeanRatio(other),
            gain = -SlopeCost - (BendCost * (curve.Knots.Length - 2));
        for (int index = 0; index < groups.Length; index++)
        {
            (_, double mean, double weight) = groups[index];
            gain +=
                weight * (VarianceEvidence.Deviance(mean, flat) - VarianceEvidence.Deviance(mean, curve.Fitted[index]));
        }

        if (!(gain > 0) || (!straight && curve.Values.Max() < LeastContrast * curve.Values.Min()))
        {
            return null;
        }

        List<(double Level, double Variance)> points =
        [
            .. curve.Knots.Select((knot, k) => (groups[knot].Level, curve.Values[k])),
        ];
        if (!straight)
        {
            Bound(points, other, upwards: true);
            Bound(points, other, upwards: false);
        }

        LevelCurve model = Scaled(points, 1);
        double[] variances = Array.ConvertAll(batch.Blocks, block => model.Variance(block.Level));
        double typical = variances.Average();
        return new(
            Scaled(points, typical),
            Array.ConvertAll(variances, value => value / typical),
            gain
        );
    }

    private static LevelCurve Scaled(List<(double Level, double Variance)> points, double unit) =>
        new(points.ConvertAll(point => point.Level), points.ConvertAll(point => Math.Sqrt(point.Variance / unit)));

    /// <summary>
    /// Beyond an end of the curve no block is believed, and the line only goes on. But signal can only add to a block,
    /// so the calmest there set a bound: the slope of air must not be carried into an object.
    /// </summary>
    private void Bound(List<(double Level, double Variance)> points, double[]? other, bool upwards)
    {
        const int Parts = 3,
            LeastBlocks = 20;
        const double CalmShare = 0.16;
        int[] beyond = Array.FindAll(order, block =>
            upwards ? batch.Blocks[block].Level > points[^1].Level : batch.Blocks[block].Level < points[0].Level
        );
        int size = Math.Max(LeastBlocks, (beyond.Length / Parts) + 1);
        foreach (int[] part in (upwards ? beyond : Enumerable.Reverse(beyond)).Chunk(size))
        {
            // Under noise alone, that share lies one standard deviation below the mean.
            LevelCurve line = Scaled(points, 1);
            double level = batch.Blocks[part[part.Length / 2]].Level,
                ratio =
                    Order.Quantile(
                        Array.ConvertAll(part, block =>
                            bands.Fine[block] / (other?[block] ?? 1) / line.Variance(batch.Blocks[block].Level)
                        ),
                        CalmShare
                    ) * Math.Exp(BlockEnergies.Scatter(bands.FineTerms));
            if (part.Length >= LeastBlocks && ratio is > 0 and < BoundSlack && level != points[upwards ? ^1 : 0].Level)
            {
                points.Insert(
                    upwards ? points.Count : 0,
                    (level, Math.Max(ratio * line.Variance(level), points[upwards ? ^1 : 0].Variance))
                );
            }
        }
    }

    private static int[] Sorted(BlockBatch batch)
    {
        int[] order = [.. Enumerable.Range(0, batch.Count)];
        Array.Sort(Array.ConvertAll(batch.Blocks, block => block.Level), order);
        return order;
    }

    /// <summary>The broken line with knots at some groups, by iteratively weighted least squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Curve Through(Group[] groups, int[] knots)
    {
        // Each group lies some way from one knot to the next, which is on its right.
        int count = knots.Length;
        Span<int> rights = stackalloc int[groups.Length];
        Span<double> ways = stackalloc double[groups.Length],
            matrix = stackalloc double[count * count];
        double[] fitted = new double[groups.Length],
            values = new double[count];
        double least = double.PositiveInfinity,
            deviance = 0;
        for (int index = 0, right = 1; index < groups.Length; index++)
        {
            rights[index] = right += index > knots[right] ? 1 : 0;
            (double from, double to) = (groups[knots[right - 1]].Level, groups[knots[right]].Level);
            (ways[index], fitted[index]) = ((groups[index].Level - from) / (to - from), groups[index].Mean);
            least = Math.Min(least, fitted[index] / 2);
        }

        for (int round = 0; round < 4; round++)
        {
            matrix.Clear();
            Array.Clear(values);
            for (int index = 0; index < groups.Length; index++)
            {
                (int right, double way) = (rights[index], ways[index]);
                double weight = groups[index].Trust / (fitted[index] * fitted[index]);
                int diagonal = right * (count + 1);
                matrix[diagonal - count - 1] += weight * (1 - way) * (1 - way);
                matrix[diagonal - count] = matrix[diagonal - 1] += weight * (1 - way) * way;
                matrix[diagonal] += weight * way * way;
                values[right - 1] += weight * (1 - way) * groups[index].Mean;
                values[right] += weight * way * groups[index].Mean;
            }

            SmallSystem.Solve(matrix, values);
            foreach (ref double value in values.AsSpan())
            {
                value = value > least ? value : least;
            }

            for (int index = 0; index < groups.Length; index++)
            {
                fitted[index] = double.Lerp(values[rights[index] - 1], values[rights[index]], ways[index]);
            }
        }

        for (int index = 0; index < groups.Length; index++)
        {
            deviance += groups[index].Trust * VarianceEvidence.Deviance(groups[index].Mean, fitted[index]);
        }

        return new(knots, values, fitted, deviance);
    }

    /// <summary>In order of level, the blocks that are believed, as enough of those near them in level are.</summary>
    private int[] Believed(VarianceEvidence evidence)
    {
        const int Near = 16;
        int[] before = new int[order.Length + 1];
        for (int index = 0; index < order.Length; index++)
        {
            before[index + 1] = before[index] + (double.IsNaN(evidence.Variances[order[index]]) ? 0 : 1);
        }

        List<int> used = [];
        for (int index = 0; index < order.Length; index++)
        {
            (int first, int end) = (Math.Max(0, index - Near), Math.Min(order.Length, index + Near + 1));
            if (before[index + 1] > before[index] && before[end] - before[first] >= LeastBelieved * (end - first))
            {
                used.Add(order[index]);
            }
        }

        return [.. used];
    }

    private Group[] Groups(VarianceEvidence evidence, double[]? other)
    {
        int[] used = Believed(evidence);
        if (used.Length == 0)
        {
            return [];
        }

        double Level(int index) => batch.Blocks[used[index]].Level;
        double span = GroupShare * (Level(used.Length - 1) - Level(0));
        int least = (int)Math.Ceiling(LeastWeight / evidence.Weight);
        List<Group> groups = [];
        for (int first = 0, end = 1; end <= used.Length; end++)
        {
            bool closes =
                end == used.Length
                || (
                    Math.Min(end - first, used.Length - end) >= least
                    && Level(end) - Level(end - 1) > 1e-9 * span
                    && (end - first >= GroupShare * used.Length || Level(end) - Level(first) > span)
                );
            if (closes)
            {
                double level = 0,
                    mean = 0;
                for (int index = first; index < end; index++)
                {
                    level += (Level(index) - Level(first)) / (end - first);
                    mean += evidence.Variances[used[index]] / (other?[used[index]] ?? 1) / (end - first);
                }

                groups.Add(new(Level(first) + level, mean, (end - first) * evidence.Weight));
                first = end;
            }
        }

        return [.. groups];
    }

    private sealed record Group(double Level, double Mean, double Weight)
    {
        public double Trust { get; } = 1 / ((1 / Weight) + (ModelError * ModelError));
    }

    private sealed record Curve(int[] Knots, double[] Values, double[] Fitted, double Deviance);
}
