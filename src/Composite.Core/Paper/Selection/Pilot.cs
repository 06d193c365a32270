using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// The default estimator's fit, standing for the truth. Its error is far less than that of one fixed weight, so the
/// distance from it ranks the fits of different λ much as their errors would.
/// </summary>
internal sealed class Pilot
{
    /// <summary>
    /// The share of each axis that is left out at either end. The paper has no border, and the one-sided weights there
    /// have a bias that would decide λ for the whole grid.
    /// </summary>
    private const double BorderShare = 1.0 / 16;

    private readonly Grid estimate;
    private readonly float[]? precision;
    private readonly double unit;
    private readonly Extent shape;
    private readonly Extent margin;

    /// <summary>Fits the observation. Distances are measured in a unit of its values.</summary>
    public Pilot(Observation observation, double unit, Workload work)
    {
        estimate = new AdaptiveEstimator().Solve(observation, work).Estimate;
        (precision, this.unit, shape) = (observation.Precision, unit, Extent.Of(estimate.Shape.AsSpan(), 1));
        var inside = Extent.Of(axis => (int)(BorderShare * shape[axis]));

        // The border counts after all if it holds most of the data.
        margin = 2 * Observed(inside) >= Observed(default) ? inside : default;
    }

    /// <summary>
    /// The L₈ norm of the difference over the observed cells. It follows the sup norm, which is the paper's loss, but
    /// does not hang on the noise of one cell. Cells that are noisier than most count in proportion to 1/σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DistanceTo(ReadOnlySpan<double> other)
    {
        var own = estimate.Values;
        double sum = 0;
        foreach (var (start, end) in Rows(margin))
        {
            for (int cell = start; cell < end; cell++)
            {
                double trust = Math.Min(precision?[cell] ?? 1, 1),
                    difference = (other[cell] - own[cell]) / unit,
                    square = trust > 0 ? trust * difference * difference : 0;
                sum += square * square * square * square;
            }
        }

        return Math.Pow(sum, 1.0 / 8);
    }

    private long Observed(Extent border) =>
        Rows(border).Sum(row => (long)row.End - row.Start - (precision?.AsSpan(row.Start..row.End).Count(0f) ?? 0));

    private IEnumerable<(int Start, int End)> Rows(Extent border) =>
        from layer in Enumerable.Range(border.Layers, shape.Layers - (2 * border.Layers))
        from row in Enumerable.Range(border.Rows, shape.Rows - (2 * border.Rows))
        select (shape.Index(layer, row, border.Columns), shape.Index(layer, row, shape.Columns - border.Columns));
}
