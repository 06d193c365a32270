using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>An immutable description of a way to recover a function from noisy values on a grid.</summary>
public abstract partial record Estimator
{
    private protected Estimator() { }

    /// <summary>The noise in the data, or null to find it there.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseModel? Noise { get; init; }

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int? Threads
    {
        get;
        init => field = value is { } threads ? Require.AtLeast(threads, 1) : null;
    }

    /// <summary>Whether missing cells get an estimate. Otherwise they stay missing.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool Fill { get; init; }

    /// <summary>
    /// The fit acts as if the noise were this many times as great. Above 1 it smooths more, and below 1 it keeps more.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Strength
    {
        get;
        init => field = Require.Positive(value, "strength");
    } = 1;

    /// <summary>What becomes of single cells that stand far beyond the noise.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public SpikeHandling Spikes { get; init; }

    /// <summary>Lines of an image, or of each layer of a volume, that have offsets of their own; or null.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Stripes? Stripes { get; init; }

    /// <summary>
    /// For values that are angles, a full turn in their units; otherwise null. The estimate lies within one turn: from
    /// 0 if no value is negative, and else around 0.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double? Period
    {
        get;
        init => field = value is { } period ? Require.Positive(period, "period") : null;
    }

    /// <summary>The options on the noise that are set, in words.</summary>
    internal IEnumerable<string> Requests =>
        new[]
        {
            Strength == 1 ? null : FormattableString.Invariant($"strength {Strength}"),
            Spikes == SpikeHandling.Keep ? null : "removing spikes",
            Stripes is null ? null : $"stripes along {(Stripes == Core.Stripes.Rows ? "rows" : "columns")}",
            Period is null ? null : FormattableString.Invariant($"angles of period {Period:G6}"),
        }.OfType<string>();

    /// <summary>Whether this is one of the paper's, which select a weight and assume independent noise.</summary>
    internal bool IsFromPaper => this is MinimaxEstimator or SelectionEstimator;

    /// <summary>Whether a fit warns where the data contradict its model of the noise.</summary>
    internal bool ChecksNoise { get; init; } = true;

    internal VectorWidth Width { get; init; } = Simd.Widest;

    /// <summary>Fits data of one to three axes. An axis of length 1 is ignored.</summary>
    /// <param name="data">The noisy values.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Fit Fit(Grid data, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var work = Start(progress, cancellation);
        Fit fit = FitAlone(data, work);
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
        if (Period is not null)
        {
            return
            [
                .. channels.Select(
                    (data, k) => FitAlone(data, work.Part((double)k / channels.Count, (k + 1.0) / channels.Count))
                ),
            ];
        }

        var intakes = new Intake[channels.Count];
        for (int channel = 0; channel < intakes.Length; channel++)
        {
            intakes[channel] = new Intake(channels[channel], this, work);
            channels[0].RequireSameShape(channels[channel], $"channel {channel}");
        }

        double solved = 0;
        (Fit[] fits, double correlation) = Channels.Fit(
            [.. intakes.Select(intake => intake.Observation)],
            Noise ?? UnknownNoise.Auto,
            observation => Solve(observation, work.Part(solved / intakes.Length, ++solved / intakes.Length))
        );
        ImmutableArray<Fit> delivered =
        [
            .. intakes
                .Zip(fits, (intake, fit) => intake.Deliver(fit))
                .Select(fit =>
                    fit.Noise is GaussianNoise found && correlation != 0
                        ? fit with { Noise = found with { ChannelCorrelation = correlation } }
                        : fit
                ),
        ];
        work.Report(1);
        return delivered;
    }

    /// <summary>
    /// Fits complex values. The default estimator gives both parts the same bent weights, so neither is smoothed across
    /// an edge that only the other shows. Turning the data's phase turns the estimate's.
    /// </summary>
    /// <param name="real">The real parts.</param>
    /// <param name="imaginary">The imaginary parts. A cell that is missing in either is missing in both.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <remarks>A noise model describes each part.</remarks>
    public (Fit Real, Fit Imaginary) FitComplex(
        Grid real,
        Grid imaginary,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(real);
        real.RequireSameShape(imaginary, nameof(imaginary));
        Require.That(Period is null, "period", "absent for complex values", Period);
        var work = Start(progress, cancellation);
        (Fit, Fit) fits = ComplexFit.Of(this, real, imaginary, work);
        work.Report(1);
        return fits;
    }

    /// <summary>
    /// The estimator proper. It estimates missing cells too, and leaves NaN only where no data is in reach.
    /// The caller owns the result, and sets its noise model.
    /// </summary>
    private protected abstract Fit Estimate(Observation observation, Workload work);

    /// <summary>The same for the parts of complex values, which have one σ and one precision.</summary>
    private protected virtual Fit[] Estimate(Observation[] parts, Workload work) =>
        [.. parts.Select((part, k) => Estimate(part, work.Part((double)k / parts.Length, (k + 1.0) / parts.Length)))];

    private Fit FitAlone(Grid data, Workload work)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (Period is { } period)
        {
            return AngleFit.Of(this, data, period, work);
        }

        var intake = new Intake(data, this, work);
        return intake.Deliver(Solve(intake.Observation, work));
    }

    private Workload Start(IProgress<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new Workload(Threads ?? Environment.ProcessorCount, Width, progress, cancellation);
    }

    internal Fit Solve(Observation observation, Workload work) => Solve([observation], work)[0];

    internal Fit[] Solve(Observation[] parts, Workload work)
    {
        if (Array.TrueForAll(parts, part => ConstantFit.Applies(part.Data)))
        {
            return Array.ConvertAll(parts, part => ConstantFit.Of(part.AsWhite(), selected: IsFromPaper));
        }

        parts = Array.ConvertAll(parts, part => IsFromPaper ? part.AsWhite() : part);
        Fit[] fits = Estimate(Array.ConvertAll(parts, part => part with { Sigma = Strength * part.Sigma }), work);
        return Strength == 1
            ? fits
            : Array.ConvertAll(fits, fit =>
                fit with { LazyStandardError = new(() => fit.StandardError.Map(error => error / Strength)) }
            );
    }
}
