using System.Numerics.Tensors;
using Composite.Core.Paper.Weights;

namespace Composite.Core;

// Each of these claims says that a ratio stays bounded as λ falls. The ratio is followed down as far as doubles
// allow. Its growth is its maximum over the second half of the way, over its maximum in the first, or over 1 if that
// is less: a ratio may dip far below its bound and come back, as when the lightest weight gains a step.
public static partial class Checks
{
    /// <summary>
    /// The growth above which a ratio counts as unbounded. One more step of a staircase can double it.
    /// </summary>
    private const double MaxGrowth = 4;

    /// <summary>The number of sizes λ, evenly spaced in ln λ.</summary>
    private const int Sizes = 8;

    /// <summary>The decimal digits that cancellation may take from a double's sixteen.</summary>
    private const double DigitsToLose = 12;

    /// <summary>The decades that a length may fall, so that its square is still a double.</summary>
    private const double LengthDecades = 100;

    /// <summary>The decades that a volume may fall, so that its root is still a double.</summary>
    private const double VolumeDecades = 500;

    /// <summary>Nodes for one integral. The integrands are powers, and a few digits decide growth.</summary>
    private const int NodeBudget = 2000;

    /// <summary>Nodes for each of two nested integrals.</summary>
    private const int NestedBudget = 150;

    /// <summary>
    /// Lemma 1, 2, 3 or 4, by zone: the bias on the local model is O(λ). The model's terms are the powers that reach
    /// its bounds, and the free factor B has the sign of the weight.
    /// </summary>
    /// <param name="weights">The weight of each size λ, all of one dimension and smoothness.</param>
    public static Finding LocalBias(Func<double, Weight> weights)
    {
        var first = First(weights);
        double gamma = first.Smoothness.Gamma,
            beta = first.Smoothness.Beta;
        int lemma = first.Zone switch
        {
            Zone.P4 => 1,
            Zone.P1 => 2,
            Zone.P3 => 3,
            _ => 4,
        };
        return Bounded($"Lemma {lemma} ({first.Zone}), local bias/λ", weights, cancels: lemma > 2, weight =>
        {
            var rule = new Quadrature(weight.Rotate(Direction.Axis(weight.Dimension, 0)), NodeBudget);
            double bias = lemma switch
            {
                1 => rule.Absolute(y => Radial(y, Math.Min(gamma, 1) * beta)),
                2 => Signed(y => Along(y, gamma)) + rule.Absolute(y => Radial(y, gamma * beta)),
                _ => Signed(y => Along(y, gamma))
                    + Signed(y => Radial(y, beta))
                    + rule.Absolute(y => Along(y, gamma - 1) * Radial(y, beta)),
            };
            return bias / weight.Lambda;

            double Signed(Func<double[], double> term) => Math.Abs(rule.Apply(term, new double[weight.Dimension]));
        });

        static double Along(double[] y, double power) => Math.Pow(Math.Abs(y[0]), power);

        static double Radial(double[] y, double power) => Math.Pow(TensorPrimitives.Norm(y), power);
    }

    /// <summary>
    /// Proposition 1: with the true direction (20), the bias is O(λ). It is tried on composite functions whose link
    /// and index are both as rough at the point as their classes allow.
    /// </summary>
    /// <param name="weights">The weight of each size λ, all of one dimension and smoothness.</param>
    public static Finding Bias(Func<double, Weight> weights)
    {
        var first = First(weights);
        var origin = new double[first.Dimension];
        var flat = IndexFunction.Radial(first.Dimension, first.Smoothness.Beta);
        CompositeFunction[] probes = [.. Probes(first), new(LinkFunction.Power(first.Smoothness.Gamma), flat)];
        return Bounded($"Proposition 1 ({first.Zone}), bias/λ", weights, cancels: true, weight => probes.Max(g =>
            {
                var rule = new Quadrature(weight.Rotate(g.DirectionAt(origin)), NodeBudget);
                return Math.Abs(rule.Apply(t => g.ValueAt(t), origin)) / weight.Lambda;
            }));
    }

    /// <summary>
    /// Proposition 2, (21): a direction within ε of the true one passes the test against any other, but for noise.
    /// Here ε = λ/‖K‖₂, as the balance (17) has it up to a logarithm.
    /// </summary>
    /// <param name="weights">The weight of each size λ, all of one dimension and smoothness.</param>
    public static Finding PairedBias(Func<double, Weight> weights)
    {
        var first = First(weights);
        var origin = new double[first.Dimension];
        var probes = Probes(first);
        var truth = probes[0].DirectionAt(origin);
        return Bounded($"Proposition 2 ({first.Zone}), |Δ|/bound (21)", weights, cancels: true, weight =>
        {
            double epsilon = weight.Lambda / Math.Max(1, weight.L2);
            var near = new Quadrature(Tilted(epsilon), NestedBudget);
            Quadrature[] others = [new(Tilted(0), NestedBudget), new(Tilted(1), NestedBudget)];
            double difference = others.Max(other =>
                probes.Max(g => Math.Abs(other.Apply(x => near.Apply(t => g.ValueAt(t), x) - g.ValueAt(x), origin)))
            );
            return difference / (weight.L1 * ((2 * weight.Lambda) + (weight.L1 * epsilon)));

            Weight Tilted(double slope) =>
                weight.Rotate(new(truth.FromFrame([.. origin.Prepend(slope).Prepend(1).Take(origin.Length)])));
        });
    }

    /// <summary>
    /// The moments (27) and (30): ∫|K|·‖y‖^m is O(λ^(m/(γβ))), for m ≥ 0. In P2 the check allows the factor
    /// ln ln(1/λ) of (31), since the moment of order 0 is ‖K‖₁. In P4 the scale is the cube's half-width.
    /// </summary>
    /// <param name="weights">The weight of each size λ, all of one dimension and smoothness.</param>
    /// <param name="order">m.</param>
    public static Finding Moment(Func<double, Weight> weights, double order)
    {
        Require.NonNegative(order);
        var first = First(weights);
        string name = first.Zone switch
        {
            Zone.P3 => "Moments (27)",
            Zone.P2 => "Moments (30)",
            _ => "Moments",
        };
        double gamma = first.Zone == Zone.P4 ? Math.Min(first.Smoothness.Gamma, 1) : first.Smoothness.Gamma;
        return Bounded($"{name} in {first.Zone}, over their scale", weights, cancels: false, weight =>
        {
            double scale = Math.Sqrt(weight.Dimension) * Math.Pow(weight.Lambda, 1 / (gamma * first.Smoothness.Beta));
            double moment = new Quadrature(weight, NodeBudget).Absolute(y =>
                Math.Pow(TensorPrimitives.Norm(y) / scale, order)
            );
            return first.Zone == Zone.P2 ? moment / Math.Max(1, Math.Log(-Math.Log(weight.Lambda))) : moment;
        });
    }

    /// <summary>
    /// A weight that shows the dimension and smoothness, at a size that nearly every smoothness can hold.
    /// </summary>
    private static Weight First(Func<double, Weight> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return weights(0.5);
    }

    /// <summary>
    /// Functions that are 0 at the origin, so that no digits are lost to g(x), with an oblique gradient.
    /// </summary>
    private static CompositeFunction[] Probes(Weight weight)
    {
        var oblique = new Direction([.. Enumerable.Range(1, weight.Dimension).Select(axis => Math.Sin(axis))]);
        var index = IndexFunction.Curved(oblique, weight.Smoothness.Beta);
        double gamma = weight.Smoothness.Gamma;
        LinkFunction[] links = [LinkFunction.Power(gamma), LinkFunction.SignedPower(gamma), LinkFunction.Identity];
        return [.. links.Select(link => new CompositeFunction(link, index))];
    }

    private static Finding Bounded(string claim, Func<double, Weight> weights, bool cancels, Func<Weight, double> ratio)
    {
        var first = First(weights);
        double gamma = first.Smoothness.Gamma,
            beta = first.Smoothness.Beta;

        // Lengths lie between λ^fine and λ^coarse, and a sum that cancels loses their ratio.
        double coarse = 1 / (gamma * beta),
            fine = 1 / (Math.Min(gamma, 1) * Math.Min(beta, 1));
        double decades = Math.Min(LengthDecades, VolumeDecades / first.Dimension) / fine;
        decades = cancels && fine > coarse ? Math.Min(decades, DigitsToLose / (fine - coarse)) : decades;
        return Growth(claim, k =>
        {
            double lambda = Math.Pow(10, -decades * (k + 1) / Sizes);
            var weight = weights(lambda);
            Require.That(
                (weight.Dimension, weight.Smoothness, weight.Lambda) == (first.Dimension, first.Smoothness, lambda),
                nameof(weights),
                "of one dimension and smoothness, each with the λ asked for",
                weight
            );
            return ratio(weight);
        });
    }

    private static Finding Growth(string claim, Func<int, double> ratio)
    {
        double[] halves =
        [
            .. Enumerable.Range(0, Sizes).Select(ratio).Chunk(Sizes / 2).Select(half => half.Aggregate(Math.Max)),
        ];
        return Finding.AtMost($"{claim}: growth", halves[1] / Math.Max(1, halves[0]), MaxGrowth);
    }
}
