using System.Collections.Immutable;

namespace Composite.Core;

/// <summary>Numerical checks of the paper's claims, for its weights and for yours.</summary>
public static partial class Checks
{
    /// <summary>The relative error that rounding may leave in an identity.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The most cells of a weight's pavement that are all visited.</summary>
    private const int MaxPavement = 50_000;

    /// <summary>
    /// The identities of section 6, found by integrating the weight's values in its own frame: integral, norms,
    /// evenness, marginals, monotone steps and support.
    /// </summary>
    public static ImmutableArray<Finding> Identities(Weight weight)
    {
        ArgumentNullException.ThrowIfNull(weight);
        weight = weight.Rotate(Direction.Axis(weight.Dimension, 0));
        int steps = weight.Steps;
        var cells = Cells(weight).Where(cell => cell.Value != 0 || cell.Mirrored != 0).ToList();
        double l1 = cells.Sum(cell => Math.Abs(cell.Mass));
        double l2 = cells.Aggregate(0.0, (norm, cell) => double.Hypot(norm, Math.Sqrt(cell.Value * cell.Mass)));

        // Band 0 is [0, u₁) along ϑ and [0, v_r) across it. A marginal has all its mass there.
        double along = cells
            .GroupBy(cell => cell.Bands[0])
            .Sum(band => Math.Abs(band.Sum(cell => cell.Mass) - (band.Key == 0 ? 1 : 0)));
        double across = cells
            .GroupBy(cell => string.Join(',', cell.Bands[1..]))
            .Sum(band => Math.Abs(band.Sum(cell => cell.Mass) - (band.First().Bands[1..].Sum() == 0 ? 1 : 0)));
        int disorder = Enumerable
            .Range(1, steps - 1)
            .Count(i => weight.U[i - 1] >= weight.U[i] || weight.V[i - 1] <= weight.V[i]);
        return
        [
            Finding.AtMost("∫K = 1: error", Math.Abs(cells.Sum(cell => cell.Mass) - 1), Rounding),
            Finding.AtMost("‖K‖₁ = 2r − 1: error", Math.Abs(l1 - ((2 * steps) - 1)), Rounding),
            Finding.AtMost("‖K‖₂² = 2^−d·Σ1/μ: relative error", Math.Abs((l2 / weight.L2) - 1), Rounding),
            Finding.AtMost("K is even: cells where it is not", cells.Count(cell => cell.Value != cell.Mirrored), 0),
            Finding.AtMost("Marginal along ϑ is uniform on ±u₁: error", along, Rounding),
            Finding.AtMost("Marginal across ϑ is uniform on ±v_r: error", across, Rounding),
            Finding.AtMost("u rises and v falls: steps where they do not", disorder, 0),
            Support(weight, cells.Select(cell => cell.Corner)),
        ];
    }

    private static Finding Support(Weight weight, IEnumerable<double[]> corners)
    {
        var smoothness = weight.Smoothness;
        if (weight.Zone is Zone.P2 or Zone.P3)
        {
            var window = new Window(smoothness, weight.Lambda, weight.Direction);
            double multiple = corners.Max(corner => window.Multiple(corner)) / weight.Dimension;
            return Finding.AtMost("P2, P3: support within c × window (8): c/d", multiple, 1 + Rounding);
        }

        double radius =
            Math.Sqrt(weight.Dimension)
            * Math.Pow(weight.Lambda, 1 / (Math.Min(smoothness.Gamma, 1) * smoothness.Beta));
        double reach = corners.Max(corner => corner.Aggregate(0.0, double.Hypot)) / radius;
        return Finding.AtMost("P1, P4: support within √d·λ^(1/(min(γ,1)β)): ratio", reach, 1 + Rounding);
    }

    /// <summary>
    /// The weight at a random point of each cell between its edges, and of one more band beyond them on each axis.
    /// If cells are too many, only those where at most one coordinate across ϑ leaves the band of the others.
    /// </summary>
    private static IEnumerable<Cell> Cells(Weight weight)
    {
        int dimension = weight.Dimension,
            bands = weight.Steps + 1;
        double[] u = [0, .. weight.U, 2 * weight.U[^1]],
            v = [0, .. weight.V.Reverse(), 2 * weight.V[0]];
        bool all = dimension <= 3 || Math.Pow(bands, dimension) <= MaxPavement;
        var random = new Random(0);
        for (int index = 0; index < Math.Pow(bands, all ? dimension : 3); index++)
        {
            int[] band = new int[dimension];
            for (int axis = 0, rest = index; axis < dimension; axis++, rest /= bands)
            {
                band[axis] = all || axis < 3 ? rest % bands : band[2];
            }

            double[] point = new double[dimension],
                corner = new double[dimension];
            double logVolume = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double[] edges = axis == 0 ? u : v;
                double from = edges[band[axis]],
                    to = corner[axis] = edges[band[axis] + 1];
                double inside = Math.Clamp(double.Lerp(from, to, random.NextDouble()), from, Math.BitDecrement(to));
                point[axis] = random.Next(2) == 0 ? inside : -inside;
                logVolume += Math.Log(2 * (to - from));
            }

            double value = weight.ValueAt(point);
            double mass = Math.Sign(value) * Math.Exp(Math.Log(Math.Abs(value)) + logVolume);
            yield return new(band, corner, value, weight.ValueAt([.. point.Select(coordinate => -coordinate)]), mass);
        }
    }

    private sealed record Cell(int[] Bands, double[] Corner, double Value, double Mirrored, double Mass);
}
