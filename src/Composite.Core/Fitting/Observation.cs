using System.Runtime.CompilerServices;
using Composite.Core.Noise;

namespace Composite.Core.Fitting;

/// <summary>What every estimator works on: values with unbiased noise of known size and correlation.</summary>
/// <param name="Data">One to three axes, each longer than 1. A value is finite, or NaN where it is missing.</param>
/// <param name="Sigma">The standard deviation of a cell of precision 1 and variance 1. It may be 0.</param>
/// <param name="Precision">
/// The weight of each cell, which divides its variance: 0 exactly where it is missing, and typically 1. Null if 1
/// everywhere.
/// </param>
internal sealed record Observation(Grid Data, double Sigma, float[]? Precision)
{
    /// <summary>The standard deviation of a weight that counts as wide, in cells.</summary>
    private const double Wide = 3;

    /// <summary>
    /// A smooth factor on each cell's variance, or null for 1. It may come from the values, so weighing them by it
    /// would bias their mean towards the quieter level.
    /// </summary>
    public float[]? Variance { get; init; }

    /// <summary>The correlation between cells, or null if there is none.</summary>
    public Covariance? Covariance { get; init; }

    /// <summary>The σ of the white noise that wide weights would feel as they feel this.</summary>
    public double WideSigma => Sigma * Math.Sqrt(Covariance?.GaussianGain(Wide) ?? 1);

    /// <summary>The standard deviation of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SigmaAt(int cell) =>
        Variance is null && Precision is null
            ? Sigma
            : Sigma * MathF.Sqrt((Variance?[cell] ?? 1) / (Precision?[cell] ?? 1));

    /// <summary>Per cell, Sigma² over its variance, or null for 1.</summary>
    public float[]? Weights()
    {
        if (Variance is null)
        {
            return Precision;
        }

        float[] weights = new float[Variance.Length];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] = (Precision?[cell] ?? 1) / Variance[cell];
        }

        return weights;
    }

    /// <summary>The nearest observation with independent noise and precisions alone.</summary>
    public Observation AsWhite() => new(Data, WideSigma, Weights());
}
