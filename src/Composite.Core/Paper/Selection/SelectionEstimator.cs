using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection;

namespace Composite.Core;

/// <summary>
/// The pointwise selection rule of section 2. A weight K is acceptable at a cell if |ĝ_{K⊗K̃} − ĝ_K̃| ≤ M·th·σ_K̃ for
/// every K̃ with at least its variance, where M is the greatest L1 norm and th = C·ε·√ln(1/ε). Each cell takes the
/// acceptable weight of least variance.
/// </summary>
public sealed record SelectionEstimator : Estimator
{
    /// <summary>The default C, which puts the threshold at two to three standard deviations on usual grids.</summary>
    internal const double DefaultThresholdConstant = 1;

    /// <summary>
    /// The most σ that ε stands for, in ranges. A weak signal must not lower the threshold into the noise.
    /// </summary>
    private const double MostNoise = 0.1;

    /// <summary>Norms that differ by a smaller share are equal.</summary>
    private const double NormTolerance = 1e-9;

    /// <summary>Makes the rule for a family.</summary>
    public SelectionEstimator(WeightFamily family)
    {
        ArgumentNullException.ThrowIfNull(family);
        Family = family;
    }

    /// <summary>The weights to choose among.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public WeightFamily Family { get; }

    /// <summary>The constant C of the universal threshold, above 0. A larger one accepts wider weights.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double ThresholdConstant
    {
        get;
        init => field = Require.Positive(value, nameof(ThresholdConstant));
    } = DefaultThresholdConstant;

    /// <summary>
    /// The index of K₀, which is used where no weight is acceptable, or null for the weight of greatest variance.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int? Fallback
    {
        get;
        init => field = value is { } index ? Require.AtLeast(index, 0, nameof(Fallback)) : null;
    }

    /// <summary>The family and the options that are set.</summary>
    public override string ToString() =>
        EstimatorText.Of(
            this,
            $"Selection from a {Family.ToString().Replace("Family of", "family of", StringComparison.Ordinal)}",
            ThresholdConstant == DefaultThresholdConstant ? null : (FormattableString)$"C = {ThresholdConstant}",
            Fallback is null ? null : (FormattableString)$"fallback {Fallback}"
        );

    private protected override Fit Estimate(Observation observation, Workload work)
    {
        DiscreteWeight[] weights = [.. Family.Weights(observation.Data.Spacing)];
        Require.That(
            !(Fallback >= weights.Length),
            nameof(Fallback),
            $"the index of a weight, from 0 to {weights.Length - 1}",
            Fallback
        );
        var plan = Selector.Prepare(observation, weights, work);
        var domain = PaperDomain.Of(observation);

        double[] norms = [.. weights.Select(weight => (weight.Model ?? weight).L2)];
        int[] ranks = [.. norms.Select(norm => norms.Count(other => other < norm * (1 - NormTolerance)))];
        double epsilon = domain.Epsilon(Math.Min(observation.Sigma / domain.Values.Unit, MostNoise));
        double threshold = weights.Max(weight => weight.L1) * ThresholdConstant * Math.Sqrt(-Math.Log(epsilon));
        var choices = Selector.Choose(
            observation,
            domain.Values,
            weights,
            new(ranks, (_, _) => threshold, Fallback),
            plan,
            Fill,
            work
        );
        return choices.ToFit(
            lambda: null,
            directed: observation.Data.Rank > 1 && weights.All(weight => weight.Direction is not null)
        );
    }
}
