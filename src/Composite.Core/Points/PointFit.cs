using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Points;

namespace Composite.Core;

/// <summary>What an estimator found at points that lie on no grid: a curve at uneven x, or scattered values.</summary>
/// <remarks>
/// The estimator's noise model is that of one point. A σ or a precision per cell is a grid of one axis, with a cell for
/// each point. A point without a value is estimated only if the estimator fills, and one without a place never is.
/// </remarks>
public sealed class PointFit
{
    private const int MostAxes = 3;

    private readonly Fit fit;

    private PointFit(Fit fit) => this.fit = fit;

    /// <summary>The estimate at each point, in the order given.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Estimate => [.. fit.Estimate.Values];

    /// <summary>The spread of each estimate that is due to noise. It leaves out bias.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> StandardError => [.. fit.StandardError.Values];

    /// <summary>The noise of the points, as given or estimated.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseModel Noise => fit.Noise;

    /// <summary>Doubts about the data or the model, as sentences.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Warnings => fit.Warnings;

    /// <summary>
    /// Fits a curve at its own x, which may be uneven, unsorted or repeated. Where x sweeps to and fro, each pass is a
    /// curve of its own.
    /// </summary>
    /// <param name="estimator">Any estimator.</param>
    /// <param name="x">The place of each value.</param>
    /// <param name="y">The noisy values.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static PointFit OfCurve(
        Estimator estimator,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        Require.That(y.Count == x.Count, nameof(y), $"{x.Count} long, as x is", $"{y.Count} long");
        return OfPoints(estimator, [.. x.Select(place => new[] { place })], y, progress, cancellation);
    }

    /// <summary>Fits values at scattered points. Distances count alike along all axes.</summary>
    /// <param name="estimator">Any estimator.</param>
    /// <param name="points">For each point, its one to three coordinates.</param>
    /// <param name="values">For each point, the noisy value there.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static PointFit OfPoints(
        Estimator estimator,
        IReadOnlyList<double[]> points,
        IReadOnlyList<double> values,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(values);
        int count = Require.AtLeast(points.Count, 1, "the number of points"),
            rank = points[0].Length;
        Require.That(values.Count == count, nameof(values), $"{count} long, one per point", $"{values.Count} long");
        Require.That(rank is >= 1 and <= MostAxes, "each point", $"1 to {MostAxes} long", $"{rank} long");
        Require.That(points.All(point => point.Length == rank), "each point", $"{rank} long, as the first is", "not");
        double[][] axes = [.. Enumerable.Range(0, rank).Select(axis => points.Select(point => point[axis]).ToArray())];
        var design = new Design(axes, SharesUnit: true, Groups: null);
        return new(PointEstimator.Fit(estimator, design, Grid.Wrap([count], [.. values]), progress, cancellation));
    }

    /// <summary>The number of points, the noise and the warnings.</summary>
    public override string ToString() =>
        $"Fit of {fit.Estimate.Count} points; {Noise}" + string.Concat(Warnings.Select(doubt => $"\nWarning: {doubt}"));
}
