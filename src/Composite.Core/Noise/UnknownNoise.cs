using Composite.Core.Noise.Survey;

namespace Composite.Core;

/// <summary>
/// A kind of noise whose size is to be estimated from the data. A fit holds the model that was found.
/// </summary>
public sealed record UnknownNoise : NoiseModel
{
    private UnknownNoise(bool counted, Grid? precision) => (Counted, Precision) = (counted, precision);

    /// <summary>Gaussian noise with one σ for all cells: what an estimator assumes unless told otherwise.</summary>
    public static UnknownNoise Gaussian { get; } = new(false, null);

    /// <summary>
    /// Poisson-Gaussian noise. The data tell only the gain and the level at which the variance would vanish, so read
    /// noise shows as a lower offset. If the variance does not grow with the signal, the result is Gaussian.
    /// </summary>
    public static UnknownNoise PoissonGaussian { get; } = new(true, null);

    internal bool Counted { get; }

    internal Grid? Precision { get; }

    /// <summary>
    /// Gaussian noise of variance σ² over a precision per cell, such as the number of values averaged there.
    /// </summary>
    /// <param name="precision">Of the data's shape. A cell whose precision is 0 or missing counts as missing.</param>
    public static UnknownNoise Weighted(Grid precision)
    {
        ArgumentNullException.ThrowIfNull(precision);
        foreach (double value in precision.Values)
        {
            if (!double.IsNaN(value) && (value < 0 || double.IsInfinity(value)))
            {
                Require.NonNegative(value, nameof(precision));
            }
        }

        return new UnknownNoise(false, precision);
    }

    /// <summary>Refuses: the size of this noise is not known.</summary>
    public override Grid SigmaAt(Grid signal) =>
        throw new ArgumentException($"The noise must be of known size, but is {this}.");

    /// <inheritdoc/>
    public override NoiseModel Resolve(Grid data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Resolve(Survey(data));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Counted ? "Poisson-Gaussian noise, to be estimated"
        : Precision is null ? "Gaussian noise, σ to be estimated"
        : "Gaussian noise with a precision per cell, σ to be estimated";

    internal NoiseSurvey Survey(Grid data)
    {
        if (Precision is not null)
        {
            data.RequireSameShape(Precision, "precision");
        }

        return new NoiseSurvey(data.Squeeze(), Precision);
    }

    internal NoiseModel Resolve(NoiseSurvey survey)
    {
        if (Counted && survey.Counting is { } counting)
        {
            return counting;
        }

        double sigma = survey.Sigma;
        return Precision is null
            ? new GaussianNoise(sigma)
            : new VaryingNoise(Precision.Map(precision => precision > 0 ? sigma / Math.Sqrt(precision) : double.NaN));
    }
}
