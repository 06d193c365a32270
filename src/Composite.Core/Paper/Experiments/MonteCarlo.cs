using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Kernels;

namespace Composite.Core;

/// <summary>
/// The settings of a simulation of the risk (2). Runs are parallel; the result depends on the seed alone.
/// </summary>
public sealed record MonteCarlo
{
    /// <summary>Makes a simulation of two or more runs.</summary>
    public MonteCarlo(int runs, int seed) => (Runs, Seed) = (Require.AtLeast(runs, 2), seed);

    /// <summary>The number of independent observations at each noise level.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Runs { get; }

    /// <summary>The seed of the noise. Estimators that are run with one seed see the same observations.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Seed { get; }

    /// <summary>The power p of the sup error, above 0; 1 by default.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Power
    {
        get;
        init => field = Require.Positive(value, "power");
    } = 1;

    /// <summary>
    /// The cells along each border that the error leaves out, as the paper observes beyond [−1, 1]^d.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Margin
    {
        get;
        init => field = Require.AtLeast(value, 0, "margin");
    }

    /// <summary>
    /// The most runs at once, or null for one per core. Use 1 for a function that is not thread-safe.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int? Threads
    {
        get;
        init => field = value is { } threads ? Require.AtLeast(threads, 1) : null;
    }

    /// <summary>The risk of any function from noisy values to an estimate.</summary>
    public RiskEstimate RiskOf(
        Grid truth,
        NoiseModel noise,
        Func<Grid, Grid> estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        return Simulate(truth, [noise], (_, noisy) => estimator(noisy), progress, cancellation)[0];
    }

    /// <summary>The risk of an estimator. It is told the noise only if its own settings hold it.</summary>
    public RiskEstimate Risk(
        Grid truth,
        NoiseModel noise,
        Estimator estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => RiskOf(truth, noise, noisy => Estimate(estimator, noisy, cancellation), progress, cancellation);

    /// <summary>
    /// The rate at which the risk falls with ε, for any function from ε and noisy values to an estimate.
    /// </summary>
    /// <param name="truth">The function, on a grid whose longest axis spans [−1, 1].</param>
    /// <param name="epsilons">Three or more different levels of the model (1), between 0 and 1.</param>
    /// <param name="estimator">Receives ε and an observation.</param>
    /// <param name="progress">Receives the share of the runs that are done.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    public RateFit RateOf(
        Grid truth,
        IEnumerable<double> epsilons,
        Func<double, Grid, Grid> estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(epsilons);
        ArgumentNullException.ThrowIfNull(estimator);
        ImmutableArray<double> levels = [.. epsilons];
        int distinct = levels.Select(Core.Rate.Scale).Distinct().Count();
        Require.That(distinct >= 3, nameof(epsilons), "three or more different levels", distinct);
        NoiseModel[] noises = [.. levels.Select(epsilon => new GaussianNoise(WhiteNoise.Sigma(truth, epsilon)))];
        var risks = Simulate(truth, noises, (level, noisy) => estimator(levels[level], noisy), progress, cancellation);
        return new(levels, risks);
    }

    /// <summary>
    /// The rate at which an estimator's risk falls with ε. As in the paper, it is told each noise level.
    /// </summary>
    public RateFit Rate(
        Grid truth,
        IEnumerable<double> epsilons,
        Estimator estimator,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        return RateOf(truth, epsilons, Informed, progress, cancellation);

        Grid Informed(double epsilon, Grid noisy) =>
            Estimate(
                estimator with
                {
                    Noise = new GaussianNoise(WhiteNoise.Sigma(truth, epsilon)),
                },
                noisy,
                cancellation
            );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Monte Carlo, {Runs} runs, seed {Seed}, p = {Power}, margin {Margin}")
        + (Threads is null ? "" : $", threads {Threads}");

    /// <summary>Runs are already parallel, so each fit takes one thread unless the estimator says otherwise.</summary>
    private static Grid Estimate(Estimator estimator, Grid noisy, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(estimator);
        return (estimator with { Threads = estimator.Threads ?? 1 }).Fit(noisy, null, cancellation).Estimate;
    }

    private ImmutableArray<RiskEstimate> Simulate(
        Grid truth,
        NoiseModel[] noises,
        Func<int, Grid, Grid> estimator,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(truth);
        ArgumentNullException.ThrowIfNull(noises[0], "noise");
        Core.Risk.Interior(truth, Margin);
        var work = new Workload(Threads ?? Environment.ProcessorCount, Simd.Widest, progress, cancellation);
        var losses = new double[noises.Length * Runs];
        var turn = new Lock();
        int done = 0;
        work.For(losses.Length, run =>
        {
            var estimate = estimator(run / Runs, noises[run / Runs].AddTo(truth, SeedOf(run)));

            // Leaving such cells out would reward an estimator for giving up where it is hard.
            int lost = Core
                .Risk.Cells(truth, estimate, Margin)
                .Count(cell => double.IsNaN(estimate.Values[cell]) && !double.IsNaN(truth.Values[cell]));
            Require.That(lost == 0, nameof(estimate), "present wherever the truth is", $"missing in {lost} cells");
            losses[run] = Math.Pow(Core.Risk.Sup(truth, estimate, Margin), Power);
            lock (turn)
            {
                work.Report(++done / (double)losses.Length);
            }
        });
        return [.. losses.Chunk(Runs).Select(level => new RiskEstimate(level, Power))];
    }

    /// <summary>A large odd stride keeps the runs of neighbouring seeds apart.</summary>
    private int SeedOf(int run) => unchecked((int)((uint)Seed * 2654435761u) + run);
}
