using System.Diagnostics;
using System.Runtime.InteropServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>Gaussian noise with a standard deviation of its own in each cell.</summary>
public sealed record VaryingNoise : NoiseModel
{
    /// <summary>
    /// How many times more, or less, than a typical cell a cell can weigh. Estimators work in singles.
    /// </summary>
    private const double PrecisionRange = 1e6;

    private readonly double typical;

    /// <summary>Makes the model from a grid of standard deviations, in the data's units.</summary>
    /// <param name="sigma">Of the data's shape. A cell whose σ is missing or infinite counts as missing.</param>
    public VaryingNoise(Grid sigma)
    {
        ArgumentNullException.ThrowIfNull(sigma);
        List<double> positive = [];
        foreach (double value in sigma.Values)
        {
            if (value < 0)
            {
                Require.That(false, nameof(sigma), "0 or above in every cell", value);
            }
            else if (value > 0 && double.IsFinite(value))
            {
                positive.Add(value);
            }
        }

        Sigma = sigma;
        typical = positive.Count == 0 ? 0 : Order.Quantile(CollectionsMarshal.AsSpan(positive), 0.5);
    }

    /// <summary>The standard deviation of each cell, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Sigma { get; private init; }

    /// <inheritdoc/>
    public override Grid SigmaAt(Grid signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        signal.RequireSameShape(Sigma, "sigma");
        return signal.Map(Sigma, (_, sigma) => sigma);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Gaussian noise, σ per cell, typically {typical:G4}");

    /// <summary>The typical σ stays that of the whole grid, so that a region's fit agrees with the whole's.</summary>
    internal override NoiseModel Crop(Region region, IReadOnlyList<int> shape) =>
        this with { Sigma = Sigma.Crop(region) };

    internal override Observation Observe(Grid data, bool complete, Workload work)
    {
        data.RequireSameShape(Sigma, "sigma");
        var known = data.Map(Sigma, (value, sigma) => double.IsFinite(sigma) ? value : double.NaN);
        float[] precision = new float[known.Count];
        for (int cell = 0; cell < precision.Length; cell++)
        {
            double ratio = typical == 0 ? 1 : typical / Sigma.Values[cell];
            precision[cell] = double.IsNaN(known.Values[cell])
                ? 0
                : (float)Math.Clamp(ratio * ratio, 1 / PrecisionRange, PrecisionRange);
        }

        return new Observation(known, typical, precision);
    }
}
