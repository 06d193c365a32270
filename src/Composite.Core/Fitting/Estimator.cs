namespace Composite.Core;

/// <summary>An immutable description of a way to recover a function from noisy values on a grid.</summary>
public abstract record Estimator
{
    private protected Estimator()
    {
    }

    /// <summary>The noise in the data, or null to estimate a constant σ.</summary>
    public NoiseModel? Noise { get; init; }

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is { } threads ? Require.AtLeast(threads, 1) : null;
    }

    /// <summary>Whether missing cells get an estimate. Otherwise they stay missing.</summary>
    public bool Fill { get; init; }

    internal VectorWidth Width { get; init; } = Simd.Widest;

    /// <summary>Fits data of one to three axes. An axis of length 1 is ignored.</summary>
    /// <param name="data">The noisy values.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Fit Fit(Grid data, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var noise = Noise as GaussianNoise ?? throw new ArgumentException("Noise must be given.");
        var work = new Workload(Threads ?? Environment.ProcessorCount, Width, progress, cancellation);
        float[]? precision = data.Values.Contains(double.NaN)
            ? [.. data.Values.ToArray().Select(value => double.IsNaN(value) ? 0f : 1f)]
            : null;
        return Estimate(new Observation(data, noise.Sigma, precision), work) with { Noise = noise };
    }

    /// <summary>
    /// The estimator proper. It estimates missing cells too, and leaves NaN only where no data is in reach.
    /// The caller owns the result, and sets its noise model.
    /// </summary>
    private protected abstract Fit Estimate(Observation observation, Workload work);
}
