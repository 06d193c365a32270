using System.Collections.Immutable;
using Composite.Core.Fitting;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>An immutable description of a way to recover a function from noisy values on a grid.</summary>
public abstract record Estimator
{
    private protected Estimator() { }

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
        var work = Start(progress, cancellation);
        var intake = new Intake(data, Noise);
        var fit = intake.Deliver(Solve(intake.Observation, work), Fill);
        work.Report(1);
        return fit;
    }

    /// <summary>
    /// Fits the channels of a colour image, or any grids that show the same scene. They are scaled to equal
    /// noise, fitted as their mean and their differences, and rotated back. Channels without noise, or with missing
    /// cells of their own, are fitted alone.
    /// </summary>
    /// <param name="channels">The noisy values of each channel. Leave out alpha.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>One fit per channel. Those fitted together share the direction and selection of their mean.</returns>
    public ImmutableArray<Fit> FitChannels(
        IReadOnlyList<Grid> channels,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(channels);
        Require.AtLeast(channels.Count, 1, "the number of channels");
        var work = Start(progress, cancellation);
        var intakes = new Intake[channels.Count];
        for (int channel = 0; channel < intakes.Length; channel++)
        {
            intakes[channel] = new Intake(channels[channel], Noise);
            channels[0].RequireSameShape(channels[channel], $"channel {channel}");
        }

        double solved = 0;
        var fits = Channels.Fit(
            [.. intakes.Select(intake => intake.Observation)],
            remeasure: Noise is null || UnknownNoise.Gaussian.Equals(Noise),
            observation => Solve(observation, work.Part(solved / intakes.Length, ++solved / intakes.Length))
        );
        ImmutableArray<Fit> delivered = [.. intakes.Zip(fits, (intake, fit) => intake.Deliver(fit, Fill))];
        work.Report(1);
        return delivered;
    }

    /// <summary>
    /// The estimator proper. It estimates missing cells too, and leaves NaN only where no data is in reach.
    /// The caller owns the result, and sets its noise model.
    /// </summary>
    private protected abstract Fit Estimate(Observation observation, Workload work);

    private Workload Start(IProgress<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new Workload(Threads ?? Environment.ProcessorCount, Width, progress, cancellation);
    }

    internal Fit Solve(Observation observation, Workload work) =>
        ConstantFit.Applies(observation.Data)
            ? ConstantFit.Of(observation, selected: this is MinimaxEstimator or SelectionEstimator)
            : Estimate(observation, work);
}
