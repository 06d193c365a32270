using System.Runtime.CompilerServices;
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
        Span<double> trial = stackalloc double[means.Length];
        for (double width = Narrowest, widest = sides.Max(); width < widest && flat > 0; width *= Widening)
        {
            if (Smooth(means, weights, Bell.Of(width), trial) is var trialGain && trialGain > gain)
            {
                (map, gain) = (trial.ToArray(), trialGain);
            }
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

    /// <summary>
    /// Writes a map, and returns its gain. A mean lags behind a slope at the border, so it is multiplied by the mean of
    /// what it leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Smooth(double[] means, double[] weights, Bell window, Span<double> map)
    {
        Span<double> mass = stackalloc double[map.Length],
            rest = stackalloc double[map.Length];
        weights.CopyTo(mass);
        window.Apply(mass, mesh.Sides);
        map.Fill(1);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int node = 0; node < map.Length; node++)
            {
                rest[node] = weights[node] * means[node] / map[node];
            }

            window.Apply(rest, mesh.Sides);
            for (int node = 0; node < map.Length; node++)
            {
                map[node] *= rest[node] / mass[node];
            }
        }

        double gain = -MapCost,
            twiced = 2 - Math.Pow(0.5, mesh.Sides.Length / 2.0);
        for (int node = 0; node < map.Length; node++)
        {
            // The fall of the deviance, from that of a variance of 1.
            double fall = 2 * (means[node] - (means[node] / map[node]) - Math.Log(map[node]));
            gain += weights[node] * (fall - (FreedomCost * twiced / mass[node]));
        }

        return gain;
    }
}
