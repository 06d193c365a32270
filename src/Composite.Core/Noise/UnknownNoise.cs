using Composite.Core.Noise.Survey;

namespace Composite.Core;

/// <summary>
/// A kind of noise whose size is to be estimated from the data. A fit holds the model that was found.
/// </summary>
public sealed record UnknownNoise : NoiseModel
{
    private UnknownNoise(Family kind, Grid? precision = null) => (Kind, Precision) = (kind, precision);

    internal enum Family
    {
        Any,
        Gaussian,
        Counted,
        Rician,
    }

    /// <summary>
    /// Whatever the data show, as a <see cref="GaussianNoise"/> with its further members: what an estimator assumes
    /// unless told otherwise.
    /// </summary>
    public static UnknownNoise Auto { get; } = new(Family.Any);

    /// <summary>White Gaussian noise with one σ for all cells.</summary>
    public static UnknownNoise Gaussian { get; } = new(Family.Gaussian);

    /// <summary>The noise of magnitudes, as <see cref="RicianNoise"/> describes it.</summary>
    public static UnknownNoise Rician { get; } = new(Family.Rician);

    /// <summary>
    /// Poisson-Gaussian noise. The data tell only the gain and the level at which the variance would vanish, so read
    /// noise shows as a lower offset. If the variance does not grow with the signal, the result is Gaussian.
    /// </summary>
    public static UnknownNoise PoissonGaussian { get; } = new(Family.Counted);

    internal Family Kind { get; }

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

        return new UnknownNoise(Family.Gaussian, precision);
    }

    /// <summary>Refuses: the size of this noise is not known.</summary>
    public override Grid SigmaAt(Grid signal) =>
        throw new ArgumentException($"The noise must be of known size, but is {this}.");

    /// <inheritdoc/>
    public override NoiseModel Resolve(Grid data)
    {
        ArgumentNullException.ThrowIfNull(data);
        Grid finite = data.Squeeze().Map(value => double.IsFinite(value) ? value : double.NaN);
        return Precision is null ? Resolve(new NoiseSurvey(finite)) : Weigh(finite);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Kind switch
        {
            Family.Any => "Noise to be found in the data",
            Family.Counted => "Poisson-Gaussian noise, to be estimated",
            Family.Rician => "Rician noise, σ to be estimated",
            _ when Precision is null => "Gaussian noise, σ to be estimated",
            _ => "Gaussian noise with a precision per cell, σ to be estimated",
        };

    /// <summary>The model, unless there is a precision per cell.</summary>
    internal NoiseModel Resolve(NoiseSurvey survey) =>
        Kind switch
        {
            Family.Any => survey.Noise,
            Family.Counted when survey.FindCounting() is { } counting => counting,
            Family.Rician => RicianNoise.Matching(survey.Noise, survey.BrightLevel),
            _ => new GaussianNoise(survey.WhiteSigma),
        };

    /// <summary>The model, if there is a precision per cell.</summary>
    internal VaryingNoise Weigh(Grid data)
    {
        data.RequireSameShape(Precision!, "precision");
        double sigma = WhiteSigma.Of(data, Precision);
        return new VaryingNoise(Precision!.Map(precision => precision > 0 ? sigma / Math.Sqrt(precision) : double.NaN));
    }
}
