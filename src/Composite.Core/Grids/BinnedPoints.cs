using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>Scattered observations, the paper's random design, averaged over the cells of a grid.</summary>
public sealed class BinnedPoints
{
    /// <summary>
    /// Divides the points' bounding box into cells. Points whose value or coordinates are not finite are left out.
    /// </summary>
    /// <param name="shape">The number of cells along each axis.</param>
    /// <param name="points">For each point, one coordinate per axis.</param>
    /// <param name="values">For each point, the value observed there.</param>
    public BinnedPoints(IReadOnlyList<int> shape, IReadOnlyList<double[]> points, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(values);
        int cells = Grid.CountCells(shape),
            rank = shape.Count;
        Require.That(
            values.Count == points.Count,
            nameof(values),
            $"{points.Count} long, one per point",
            $"{values.Count} long"
        );
        if (points.FirstOrDefault(point => point.Length != rank) is { } odd)
        {
            Require.That(false, "each point", $"{rank} long, one coordinate per axis", $"{odd.Length} long");
        }

        bool IsUsable(int i) => double.IsFinite(values[i]) && points[i].All(double.IsFinite);
        int[] usable = [.. Enumerable.Range(0, points.Count).Where(IsUsable)];
        Require.That(usable.Length > 0, "the number of finite points", "at least 1", 0);
        var axes = Enumerable.Range(0, rank);
        Lower = [.. axes.Select(axis => usable.Min(i => points[i][axis]))];
        Upper = [.. axes.Select(axis => usable.Max(i => points[i][axis]))];
        double[] spacing =
        [
            .. axes.Select(axis => Upper[axis] > Lower[axis] ? (Upper[axis] - Lower[axis]) / shape[axis] : 1),
        ];

        double[] means = new double[cells],
            counts = new double[cells];
        Array.Fill(means, double.NaN);
        foreach (int i in usable)
        {
            int cell = 0;
            for (int axis = 0; axis < rank; axis++)
            {
                int index = (int)((points[i][axis] - Lower[axis]) / spacing[axis]);
                cell = (cell * shape[axis]) + Math.Min(index, shape[axis] - 1);
            }

            means[cell] = ++counts[cell] == 1 ? values[i] : means[cell] + ((values[i] - means[cell]) / counts[cell]);
        }

        double Centre(double lower, int axis) => lower + (Upper[axis] > lower ? spacing[axis] / 2 : 0);
        Means = Grid.Wrap(shape, means, spacing).WithOrigin([.. Lower.Select(Centre)]);
        Counts = Means.WithValues(counts);
    }

    /// <summary>
    /// The mean value in each cell, missing where there is no point. Spacing is in the points' units.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Means { get; }

    /// <summary>The number of points in each cell.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Counts { get; }

    /// <summary>The corner of the first cell: the least coordinate along each axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Lower { get; }

    /// <summary>The far corner of the last cell: the greatest coordinate along each axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Upper { get; }

    /// <summary>The noise of the means: variance σ² over the count, with σ to be estimated.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseModel Noise => UnknownNoise.Weighted(Counts);

    /// <inheritdoc/>
    public override string ToString() => $"{Counts.Values.ToArray().Sum()} points, binned: {Means}";
}
