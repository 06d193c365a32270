using System.Collections.Immutable;
using Composite.Core.Paper.Weights;

namespace Composite.Core;

public static partial class Checks
{
    /// <summary>
    /// The first ln(1/λ) at which norms are taken, in logarithms: beyond the last two-step weight for γ ≥ 1.001.
    /// </summary>
    private const double FarSize = 1e5;

    /// <summary>Two noise levels so far apart that the constants in the balance hardly tilt its slope.</summary>
    private const double HighEpsilon = 1e-100,
        LowEpsilon = 1e-300;

    /// <summary>The relative error that those constants may leave in the slope.</summary>
    private const double SlopeTolerance = 0.02;

    /// <summary>
    /// The norms of the paper's weight: (28) in P3, (31) in P2, and Lemmas 1 and 2 elsewhere. They are followed in
    /// logarithms from λ = exp(−10⁵) to exp(−10⁵·2⁷), far beyond what a double holds.
    /// </summary>
    public static ImmutableArray<Finding> Norms(int dimension, Smoothness smoothness)
    {
        var construction = new Construction(dimension, smoothness);
        var zone = smoothness.Zone(dimension);
        double gamma = smoothness.Gamma,
            beta = smoothness.Beta;
        var (name, power) = zone switch
        {
            Zone.P4 => ("Lemma 1", dimension / (2 * Math.Min(gamma, 1) * beta)),
            Zone.P3 => ("(28)", dimension / (2 * beta)),
            _ => (zone == Zone.P1 ? "Lemma 2" : "(31)", (beta + dimension - 1) / (2 * gamma * beta)),
        };
        return
        [
            Growth($"{name} in {zone}, ‖K‖₁{(zone == Zone.P2 ? "/ln ln(1/λ)" : "")}", k =>
                ((2 * construction.Paper(Size(k)).Steps) - 1) / (zone == Zone.P2 ? Math.Log(-Size(k)) : 1)
            ),
            Growth($"{name} in {zone}, ‖K‖₂ over its power of λ", k =>
                Math.Exp(construction.Paper(Size(k)).LogNorm + (power * Size(k)))
            ),
        ];

        static double Size(int k) => -Math.ScaleB(FarSize, k);
    }

    /// <summary>
    /// That the λ of the balance (17) falls at the rate (5), for the paper's weight and for the lightest.
    /// </summary>
    public static ImmutableArray<Finding> BalanceRate(int dimension, Smoothness smoothness)
    {
        return [Slope("paper's", Balance.Paper), Slope("lightest", Balance.Lightest)];

        Finding Slope(string name, Func<int, Smoothness, double, double, double> balance)
        {
            double fall = Math.Log(
                balance(dimension, smoothness, LowEpsilon, 1) / balance(dimension, smoothness, HighEpsilon, 1)
            );
            double slope = fall / Math.Log(Rate.Scale(LowEpsilon) / Rate.Scale(HighEpsilon));
            double error = Math.Abs((slope / Rate.Exponent(dimension, smoothness)) - 1);
            return Finding.AtMost($"(17) falls at the rate (5), {name} weight: slope's error", error, SlopeTolerance);
        }
    }

    /// <summary>
    /// The two conditions that give Theorem 1. The hypotheses are as far apart as (43) or (46) says, but for the
    /// factor 2^(γβ) that rounding q₁ up can cost; and their divergence is at most (ln m)/16, as (44) and (47) ask.
    /// Both need small ε, and the second needs small L₀.
    /// </summary>
    public static ImmutableArray<Finding> LowerBound(Hypotheses hypotheses)
    {
        ArgumentNullException.ThrowIfNull(hypotheses);
        var (separation, closeness) = hypotheses.Equations;
        double floor =
            hypotheses.SeparationConstant
            * Math.Pow(Rate.Scale(hypotheses.Epsilon), hypotheses.Exponent)
            / Math.Pow(2, hypotheses.Smoothness.Gamma * hypotheses.Smoothness.Beta);
        return
        [
            Finding.AtLeast($"({separation}): sup distance over its lower bound", hypotheses.SupDistance / floor, 1),
            Finding.AtMost(
                $"({closeness}): divergence over (ln m)/16",
                16 * hypotheses.Divergence / Math.Log(hypotheses.Count),
                1
            ),
        ];
    }
}
