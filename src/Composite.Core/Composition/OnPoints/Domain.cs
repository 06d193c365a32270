using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// Where the data lie: within a box, and within an ellipsoid that knows how the variables go together.
/// </summary>
/// <param name="Low">The least value of each variable.</param>
/// <param name="High">The greatest.</param>
/// <param name="Whitener">The square matrix that makes the plain features uncorrelated, row after row.</param>
/// <param name="Radius">The greatest length of a point of the data after that.</param>
internal sealed record Domain(double[] Low, double[] High, double[] Whitener, double Radius)
{
    /// <summary>How far a point may lie beyond a side of the box, as a share of its length.</summary>
    private const double Overhang = 0.05;

    /// <summary>How many times the radius it may lie from the centre.</summary>
    private const double Stretch = 1.5;

    /// <summary>The variance that a feature is granted beyond what the others explain.</summary>
    private const double Slack = 1e-6;

    /// <returns>The domain, and the variables that are linear functions of earlier ones.</returns>
    public static (Domain Domain, int[] Repeats) Of(Feature[] features, Dense points)
    {
        Feature[] plain = Plain(features);
        Dense table = Feature.Table(plain, points),
            correlations = table.Gram(Vectors.Filled(points.Rows, 1.0 / points.Rows), Workload.Serial);
        for (int k = 0; k < plain.Length; k++)
        {
            correlations[k, k] += Slack;
        }

        var factor = new Cholesky(correlations);
        var ranges = Enumerable.Range(0, points.Columns).Select(k => Vectors.Range(points.Column(k))).ToArray();
        var domain = new Domain(
            [.. ranges.Select(r => r.Low)],
            [.. ranges.Select(r => r.High)],
            factor.InverseRoot(Workload.Serial).Copy().Values,
            0
        );
        int[] repeats =
        [
            .. plain.Where((_, k) => Math.Pow(factor.Pivot(k), 2) < 20 * Slack).Select(feature => feature.Variable),
        ];
        return (domain with { Radius = domain.Distances(table).Max() }, repeats);
    }

    public bool[] Excludes(Feature[] features, Dense points)
    {
        double[] distances = Distances(Feature.Table(Plain(features), points));
        bool[] outside = Array.ConvertAll(distances, distance => distance > Stretch * Radius);
        for (int k = 0; k < Low.Length; k++)
        {
            double margin = (Overhang * High[k]) - (Overhang * Low[k]);
            for (int row = 0; row < points.Rows; row++)
            {
                outside[row] |= points[row, k] < Low[k] - margin || points[row, k] > High[k] + margin;
            }
        }

        return outside;
    }

    private static Feature[] Plain(Feature[] features) => Array.FindAll(features, feature => feature.Knee == 0);

    private double[] Distances(Dense table)
    {
        Dense white = table.Times(new Dense(table.Columns, table.Columns, Whitener).Transpose());
        return Vectors.Of(table.Rows, row => Math.Sqrt(Vectors.Dot(white.Row(row), white.Row(row))));
    }
}
