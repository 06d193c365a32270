using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>
/// The noise of a detector that counts: a value is gain · (a Poisson count) + offset + Gaussian read noise. Where the
/// signal is g, the variance is gain · (g − offset) + σ².
/// </summary>
public sealed record PoissonGaussianNoise : NoiseModel
{
    /// <summary>Makes the model. All three numbers are in the data's units.</summary>
    /// <param name="gain">What one count adds to a value.</param>
    /// <param name="offset">The value of no counts.</param>
    /// <param name="sigma">The standard deviation of the read noise.</param>
    public PoissonGaussianNoise(double gain, double offset = 0, double sigma = 0)
    {
        Gain = Require.Positive(gain);
        Offset = Require.Finite(offset);
        Sigma = Require.NonNegative(sigma);
    }

    /// <summary>What one count adds to a value.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Gain { get; }

    /// <summary>The value of no counts.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Offset { get; }

    /// <summary>The standard deviation of the read noise, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Sigma { get; }

    /// <inheritdoc/>
    public override Grid SigmaAt(Grid signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        return signal.Map(value => double.Hypot(Gain * Math.Sqrt(Math.Max(0, Counts(value))), Sigma));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Poisson-Gaussian noise, gain = {Gain:G4}, offset = {Offset:G6}, σ = {Sigma:G4}");

    internal override Observation Observe(Grid data, bool complete, Workload work)
    {
        var transform = new AnscombeTransform(Sigma / Gain);
        return new GaussianNoise(1).Observe(data.Map(value => transform.Forward(Counts(value))), complete, work);
    }

    internal override Fit Restore(Fit fit)
    {
        var transform = new AnscombeTransform(Sigma / Gain);
        Fit scaled = fit.WithErrors(of =>
            of(fit).Map(fit.Estimate, (error, mean) => error * Gain * AnscombeTransform.InverseSlope(mean))
        );
        return scaled with { Estimate = fit.Estimate.Map(mean => Offset + (Gain * transform.UnbiasedInverse(mean))) };
    }

    private protected override Grid Simulate(Grid signal, RandomStream random) =>
        signal.Map(value =>
        {
            if (value < Offset || double.IsInfinity(value))
            {
                string allowed = FormattableString.Invariant($"finite and at least the offset, {Offset}");
                Require.That(false, nameof(signal), allowed, value);
            }

            return Offset + (Gain * random.Poisson(Counts(value))) + (Sigma * random.Normal());
        });

    private double Counts(double value) => (value - Offset) / Gain;
}
