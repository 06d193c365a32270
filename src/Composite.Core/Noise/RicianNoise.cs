using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>
/// The noise of a magnitude, as in MRI: a value is |g + a + ib|, where a and b are Gaussian. Its mean lies above g, by
/// up to 1.25 σ where g is 0. A fit smooths the magnitudes and then removes that floor.
/// </summary>
public sealed record RicianNoise : NoiseModel
{
    /// <summary>
    /// The signal, in σ, up to which means are tabulated. Beyond it they are √(g² + σ²) to five digits.
    /// </summary>
    private const double LastSignal = 16;

    private const int Nodes = 1025;

    /// <summary>The least signal, in σ, at which the slope of the way back is taken. At 0 it is infinite.</summary>
    private const double LeastSignal = 0.5;

    /// <summary>The signals, in σ, between which the variance is nearly linear in the mean.</summary>
    private static readonly double[] Knots = [0, 1, 2, 3, 5, LastSignal, 2 * LastSignal];

    private static readonly Lazy<double[]> Means = new(Tabulate);

    /// <summary>Makes the model from the standard deviation of each part, in the data's units.</summary>
    public RicianNoise(double sigma) => Sigma = Require.NonNegative(sigma);

    /// <summary>The standard deviation of each part, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Sigma { get; }

    /// <summary>How the noise of nearby cells goes together, or null if it is independent.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseCorrelation? Correlation { get; init; }

    /// <inheritdoc/>
    public override Grid SigmaAt(Grid signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        return signal.Map(value => Sigma == 0 ? 0 : Sigma * Spread(Math.Abs(value) / Sigma));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Rician noise, σ = {Sigma:G4}") + (Correlation is null ? "" : $", {Correlation}");

    /// <summary>The model whose magnitudes spread as those of another do at a level.</summary>
    internal static RicianNoise Matching(GaussianNoise found, double level)
    {
        double spread = found.Sigma * (found.ByLevel?.At(level) ?? 1),
            sigma = spread;
        for (int round = 0; round < 20 && sigma > 0; round++)
        {
            sigma = spread / Spread(Signal(level / sigma));
        }

        return new(sigma) { Correlation = found.Correlation };
    }

    internal override Observation Observe(Grid data, bool complete, Workload work)
    {
        foreach (double value in data.Values)
        {
            if (value < 0)
            {
                Require.That(false, nameof(data), "magnitudes under Rician noise, and so 0 or above", value);
            }
        }

        var magnitudes = new GaussianNoise(Sigma)
        {
            Correlation = Correlation,
            ByLevel = Sigma == 0 ? null : new([.. Knots.Select(g => Sigma * Mean(g))], [.. Knots.Select(Spread)]),
        };
        return magnitudes.Observe(data, complete, work);
    }

    internal override Fit Restore(Fit fit)
    {
        double Stretch(double mean)
        {
            double signal = Math.Max(Signal(mean / Sigma), LeastSignal);
            return LeastSignal / (Mean(signal + (LeastSignal / 2)) - Mean(signal - (LeastSignal / 2)));
        }

        return Sigma == 0
            ? fit
            : fit.WithErrors(of => of(fit).Map(fit.Estimate, (error, mean) => error * Stretch(mean))) with
            {
                Estimate = fit.Estimate.Map(mean => Sigma * Signal(mean / Sigma)),
            };
    }

    private protected override Grid Simulate(Grid signal, RandomStream random)
    {
        var part = new GaussianNoise(Sigma) { Correlation = Correlation };
        return part.AddTo(signal, random).Map(part.AddTo(signal.Map(_ => 0), random), double.Hypot);
    }

    /// <summary>The mean magnitude of a signal, both in σ.</summary>
    private static double Mean(double signal)
    {
        double at = signal / LastSignal * (Nodes - 1);
        return at < Nodes - 1
            ? double.Lerp(Means.Value[(int)at], Means.Value[(int)at + 1], at % 1)
            : double.Hypot(signal, 1);
    }

    /// <summary>The inverse of <see cref="Mean"/>, and 0 below the floor.</summary>
    private static double Signal(double mean)
    {
        double[] means = Means.Value;
        if (mean >= means[^1] || mean <= means[0])
        {
            return mean <= means[0] ? 0 : mean * Math.Sqrt(1 - (1 / (mean * mean)));
        }

        int found = Array.BinarySearch(means, mean),
            below = found >= 0 ? found : ~found - 1;
        return (below + ((mean - means[below]) / (means[below + 1] - means[below]))) * LastSignal / (Nodes - 1);
    }

    /// <summary>The standard deviation of the magnitude, from its mean square g² + 2.</summary>
    private static double Spread(double signal) =>
        signal < LastSignal ? Math.Sqrt((signal * signal) + 2 - Math.Pow(Mean(signal), 2)) : 1;

    /// <summary>
    /// The squared magnitude is a Poisson mixture of chi-squared variables, whose roots have known means.
    /// </summary>
    private static double[] Tabulate()
    {
        double[] means = new double[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            double rate = Math.Pow(node * LastSignal / (Nodes - 1), 2) / 2,
                term = Math.Exp(-rate) * Math.Sqrt(Math.PI / 2);
            for (int count = 1; count < (2 * rate) + 40; count++)
            {
                means[node] += term;
                term *= rate / count * (count + 0.5) / count;
            }
        }

        return means;
    }
}
