namespace Composite.Core;

/// <summary>How independent noise enters the values.</summary>
public abstract record NoiseModel
{
    private protected NoiseModel()
    {
    }
}

/// <summary>Gaussian noise with one standard deviation for all cells.</summary>
public sealed record GaussianNoise : NoiseModel
{
    /// <summary>Makes the model from the standard deviation, in the data's units.</summary>
    public GaussianNoise(double sigma) => Sigma = Require.NonNegative(sigma);

    /// <summary>The standard deviation, in the data's units.</summary>
    public double Sigma { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Gaussian noise, σ = {Sigma:G4}");
}
