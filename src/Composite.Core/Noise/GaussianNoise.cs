using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>Gaussian noise with one standard deviation for all cells.</summary>
public sealed record GaussianNoise : NoiseModel
{
    /// <summary>Makes the model from the standard deviation, in the data's units.</summary>
    public GaussianNoise(double sigma) => Sigma = Require.NonNegative(sigma);

    /// <summary>The standard deviation, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Sigma { get; }

    /// <inheritdoc/>
    public override Grid SigmaAt(Grid signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        return signal.Map(_ => Sigma);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Gaussian noise, σ = {Sigma:G4}");

    internal override Observation Observe(Grid data, bool complete)
    {
        if (complete)
        {
            return new Observation(data, Sigma, null);
        }

        var values = data.Values;
        float[] precision = new float[values.Length];
        for (int cell = 0; cell < precision.Length; cell++)
        {
            precision[cell] = double.IsNaN(values[cell]) ? 0 : 1;
        }

        return new Observation(data, Sigma, precision);
    }

    private protected override Grid Simulate(Grid signal, RandomStream random) =>
        signal.Map(value => value + (Sigma * random.Normal()));
}
