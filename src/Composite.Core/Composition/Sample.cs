using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition;

/// <summary>Responses at the cells or points of a basis.</summary>
/// <param name="Values">Finite everywhere.</param>
/// <param name="Weights">Inverse variances, up to one factor. A missing value has 0.</param>
/// <param name="LeastVariance">That factor is estimated from the residuals, and is at least this.</param>
/// <param name="Knots">The size of a link's spline.</param>
internal sealed record Sample(double[] Values, double[] Weights, double LeastVariance, int Knots)
{
    public int Present { get; } = Weights.Length - Weights.AsSpan().Count(0.0);

    public double Mass { get; } = Vectors.Sum(Weights);

    /// <summary>The variance at weight 1 that a fit leaves. What the model misses counts as noise.</summary>
    public double Variance(double misfit, double freedom) =>
        Math.Max(LeastVariance, misfit / Math.Max(Present - freedom, 1));

    public double Mean(double[] values) => Vectors.Dot(Weights, values) / Mass;
}
