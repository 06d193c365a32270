using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The variance against the place: a local mean on a coarse grid of nodes, as wide as the blocks allow.
/// </summary>
internal sealed class PlaceFit(Mesh mesh)
{
    /// <summary>What a map, and each of its degrees of freedom, must take off the deviance.</summary>
    private const double MapCost = 16,
        FreedomCost = 3;

    /// <summary>The relative error of a node's mean that no number of blocks removes.</summary>
    private const double ModelError = 0.1;

    /// <summary>
    /// The least ratio between the variances of the noisiest and the quietest twentieth of the blocks.
    /// </summary>
    private const double LeastContrast = 2;

    /// <summary>
    /// The narrowest standard deviation of the mean, in nodes, and the ratio of each to the one before.
    /// </summary>
    private const double Narrowest = 0.7,
        Widening = 1.6;

    private readonly Dictionary<double, double[][][]> windows = [];

    /// <summary>The map of the estimates over another factor, or null if they do not call for one.</summary>
    public Factor<Grid>? Fit(VarianceEvidence evidence, double[]? other)
    {
        (int[] sides, int[] nodes) = (mesh.Sides, mesh.Nodes);
        double[] means = new double[mesh.Count],
            weights = new double[means.Length];
        for (int block = 0; block < nodes.Length; block++)
        {
            if (!double.IsNaN(evidence.Variances[block]))
            {
                means[nodes[block]] += evidence.Weight * evidence.Variances[block] / (other?[block] ?? 1);
                weights[nodes[block]] += evidence.Weight;
            }
        }

        double flat = means.Sum() / weights.Sum();
        for (int node = 0; node < means.Length; node++)
        {
            means[node] = weights[node] > 0 ? means[node] / weights[node] / flat : 1;
            weights[node] /= 1 + (weights[node] * ModelError * ModelError);
        }

        (double[]? map, double gain) = (null, 0);
        for (double width = Narrowest; width < sides.Max() && flat > 0; width *= Widening)
        {
            (double[] trial, double trialGain) = Smooth(means, weights, width);
            (map, gain) = trialGain > gain ? (trial, trialGain) : (map, gain);
        }

        if (map is null)
        {
            return null;
        }

        double[] variances = Array.ConvertAll(nodes, node => map[node]);
        double typical = variances.Average(),
            contrast = Order.Quantile([.. variances], 0.975) / Order.Quantile([.. variances], 0.025);
        return contrast < LeastContrast
            ? null
            : new(
                Grid.Wrap(sides, Array.ConvertAll(map, value => Math.Sqrt(value / typical))),
                Array.ConvertAll(variances, value => value / typical),
                gain
            );
    }

    /// <summary>A mean lags behind a slope at the border, so it is multiplied by the mean of what it leaves.</summary>
    private (double[] Map, double Gain) Smooth(double[] means, double[] weights, double width)
    {
        double[][][] window = Window(width);
        double[] mass = AxisProduct.Apply(weights, window),
            map = new double[means.Length],
            rest = new double[means.Length];
        Array.Fill(map, 1);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int node = 0; node < map.Length; node++)
            {
                rest[node] = weights[node] * means[node] / map[node];
            }

            double[] sums = AxisProduct.Apply(rest, window);
            for (int node = 0; node < map.Length; node++)
            {
                map[node] *= sums[node] / mass[node];
            }
        }

        double gain = -MapCost,
            twiced = 2 - Math.Pow(0.5, mesh.Sides.Length / 2.0);
        for (int node = 0; node < map.Length; node++)
        {
            double fall = VarianceEvidence.Deviance(means[node], 1) - VarianceEvidence.Deviance(means[node], map[node]);
            gain += weights[node] * (fall - (FreedomCost * twiced / mass[node]));
        }

        return (map, gain);
    }

    private double[][][] Window(double width)
    {
        if (!windows.TryGetValue(width, out double[][][]? window))
        {
            // Far from all data, the slight tail that the window keeps gives the mean of the whole.
            double[] bell = new double[mesh.Sides.Max()];
            for (int distance = 0; distance < bell.Length; distance++)
            {
                bell[distance] = Math.Exp(-distance * distance / (2 * width * width)) + 1e-9;
            }

            windows[width] = window = Array.ConvertAll(mesh.Sides, side =>
                AxisProduct.Matrix(side, side, (to, from) => bell[Math.Abs(to - from)])
            );
        }

        return window;
    }
}
