using Composite.Core.Points;

namespace Composite.Core;

// Fits of values that lie on no grid.
public abstract partial record Estimator
{
    /// <summary>
    /// Fits a curve at its own x, which may be uneven, unsorted or repeated. Where x sweeps to and fro, each pass is a
    /// curve of its own.
    /// </summary>
    /// <param name="x">The place of each value.</param>
    /// <param name="y">The noisy values.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>As for <see cref="FitPoints"/>.</returns>
    public Fit FitCurve(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        Require.That(y.Count == x.Count, nameof(y), $"{x.Count} long, as x is", $"{y.Count} long");
        return FitPoints([.. x.Select(place => new[] { place })], y, progress, cancellation);
    }

    /// <summary>Fits values at scattered points. Distances count alike along all axes.</summary>
    /// <param name="points">For each point, its one to three coordinates.</param>
    /// <param name="values">For each point, the noisy value there.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>
    /// A fit whose grids have a cell for each point, in the order given. Its derivatives, and its values between the
    /// points, are in terms of their coordinates.
    /// </returns>
    /// <remarks>
    /// The noise model is that of one point, and a σ per cell has a cell for each. A point without a value is estimated
    /// only if the estimator fills, and one without a place never is.
    /// </remarks>
    public Fit FitPoints(
        IReadOnlyList<double[]> points,
        IReadOnlyList<double> values,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        const int Most = Tiles.Extent.Slots;
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(values);
        int count = Require.AtLeast(points.Count, 1, "the number of points"),
            rank = points[0].Length;
        Require.That(values.Count == count, nameof(values), $"{count} long, one per point", $"{values.Count} long");
        Require.That(rank is >= 1 and <= Most, "each point", $"1 to {Most} long", $"{rank} long");
        Require.That(points.All(point => point.Length == rank), "each point", $"{rank} long, as the first is", "not");
        double[][] axes = [.. Enumerable.Range(0, rank).Select(axis => points.Select(point => point[axis]).ToArray())];
        var design = new Design(axes, SharesUnit: true, Groups: null);
        return PointEstimator.Fit(this, design, Grid.Wrap([count], [.. values]), progress, cancellation);
    }
}
