using MathNet.Numerics.Integration;

namespace Composite.Core.Paper.Weights;

/// <summary>
/// Nodes and signed masses that integrate against a weight. Every box has the same Gauss–Legendre rule, so the
/// cancellations that give a staircase its marginals are exact, however few the nodes.
/// </summary>
internal sealed class Quadrature
{
    /// <summary>Values of the integrand for one integral.</summary>
    public const int DefaultBudget = 20_000;

    /// <summary>Nodes along one side of a box, beyond which a smooth integrand gains nothing.</summary>
    private const int MaxOrder = 16;

    /// <summary>A rule has at least 2^d nodes a box.</summary>
    private const int MaxDimension = 16;

    /// <summary>Makes the finest rule within a budget of nodes, or else the midpoint rule.</summary>
    public Quadrature(Weight weight, int budget)
    {
        int dimension = weight.Dimension;
        Require.That(dimension <= MaxDimension, nameof(dimension), $"at most {MaxDimension} for quadrature", dimension);
        double side = Math.Pow((double)budget / weight.Pavement.Length, 1.0 / dimension);
        int order = Math.Clamp((int)(side / 2), 1, MaxOrder);
        var rule = order > 1 ? new GaussLegendreRule(0, 1, order) : null;
        double[] places = rule?.Abscissas ?? [0.5],
            shares = rule?.Weights ?? [1];
        int perBox = (int)Math.Pow(2 * order, dimension);
        var y = new double[dimension];
        foreach (var box in weight.Pavement)
        {
            for (int node = 0; node < perBox; node++)
            {
                double mass = box.Sign;
                for (int axis = 0, rest = node; axis < dimension; axis++, rest /= 2 * order)
                {
                    var (from, to) = axis == 0 ? (box.AlongFrom, box.AlongTo) : (box.AcrossFrom, box.AcrossTo);
                    int k = rest / 2 % order;
                    y[axis] = (rest % 2 == 0 ? 1 : -1) * (from + (places[k] * (to - from)));
                    mass *= shares[k] / 2;
                }

                Nodes.Add((weight.Direction.FromFrame(y), mass));
            }
        }
    }

    public List<(double[] Offset, double Mass)> Nodes { get; } = [];

    /// <summary>∫K(t − x)g(t)dt.</summary>
    public double Apply(Func<double[], double> function, double[] point)
    {
        double sum = 0;
        var shifted = new double[point.Length];
        foreach (var (offset, mass) in Nodes)
        {
            for (int axis = 0; axis < point.Length; axis++)
            {
                shifted[axis] = point[axis] + offset[axis];
            }

            sum += mass * function(shifted);
        }

        return sum;
    }

    /// <summary>∫|K(t)|g(t)dt.</summary>
    public double Absolute(Func<double[], double> function) =>
        Nodes.Sum(node => Math.Abs(node.Mass) * function(node.Offset));
}
