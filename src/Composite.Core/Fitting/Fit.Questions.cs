using System.Diagnostics;
using Composite.Core.Fitting.Errors;
using Composite.Core.Fitting.Reading;

namespace Composite.Core;

// What can be read off a fit. None of it is computed before it is asked for.
public sealed partial record Fit
{
    /// <summary>
    /// The fit's estimate of its own root mean square error, bias included; or NaN for the paper's estimators.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Rmse => LazyError is null ? double.NaN : RootMeanSquare(Error.Values);

    internal Grid Error =>
        LazyError?.Value
        ?? throw new InvalidOperationException(
            "The paper's estimators have no intervals, since their bias is bounded and not estimated. "
                + "Use the default estimator or the decomposition."
        );

    /// <summary>An interval at each cell that allows for bias. It keeps its level on average over the cells.</summary>
    /// <param name="level">Between 0 and 1.</param>
    /// <exception cref="InvalidOperationException">The fit is by one of the paper's estimators.</exception>
    public Bounds Interval(double level = 0.95) => new(Estimate, Error, Reach.OfCell(level));

    /// <summary>
    /// A band that holds the whole function at once, unless that has jumps or detail below the noise.
    /// </summary>
    /// <inheritdoc cref="Interval"/>
    public Bounds Band(double level = 0.95) => new(Estimate, Error, ReachOfBand(level));

    /// <summary>The first derivatives with respect to the coordinates.</summary>
    public Derivative Gradient() => Read().Derive(1);

    /// <summary>The second derivatives with respect to the coordinates.</summary>
    public Derivative Hessian() => Read().Derive(2);

    /// <summary>The estimate at any point within the data. It is NaN beside a missing cell.</summary>
    /// <param name="point">A coordinate for each axis, as <see cref="Grid.Coordinate"/> gives them.</param>
    /// <exception cref="ArgumentException">The point lies outside.</exception>
    public double At(params IReadOnlyList<double> point) => MeasureAt(point, withError: false).Value;

    /// <summary>The interval of <see cref="Interval"/> at any point within the data.</summary>
    /// <param name="point">As for <see cref="At"/>.</param>
    /// <param name="level">Between 0 and 1.</param>
    public (double Lower, double Upper) IntervalAt(IReadOnlyList<double> point, double level = 0.95)
    {
        double reach = Reach.OfCell(level);
        (double value, double error) = MeasureAt(point, withError: true);
        return (value - (reach * error), value + (reach * error));
    }

    /// <summary>The fit on a finer grid, from the first cell's centre to the last's. It has no direction.</summary>
    /// <param name="factor">The parts into which each step between two cells is divided.</param>
    public Fit Refine(int factor) => Refinement.Of(this, factor);

    internal IReader Read() => Reader ?? OnCells();

    internal GridReader OnCells() => new(this with { Estimate = Clean ?? Estimate }, Frame ?? Estimate.Cells);

    internal Measure MeasureAt(IReadOnlyList<double> point, bool withError)
    {
        ArgumentNullException.ThrowIfNull(point);
        return Read().At(point, withError);
    }

    /// <summary>A finer grid runs no more chances of a miss.</summary>
    internal double ReachOfBand(double level) =>
        Reader is Refinement finer
            ? finer.Coarse.ReachOfBand(level)
            : Reach.OfAll(
                level,
                Estimate.Count - Estimate.Values.Count(double.NaN),
                (Reader as Points.PointReader)?.Rank ?? Estimate.Squeeze().Rank
            );

    private static double RootMeanSquare(ReadOnlySpan<double> values)
    {
        (double unit, double sum, int count) = (0, 0, 0);
        foreach (double value in values)
        {
            if (value > unit)
            {
                (unit, sum) = (value, sum * Math.Pow(unit / value, 2));
            }

            sum += value > 0 ? value / unit * (value / unit) : 0;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return unit * Math.Sqrt(sum / count);
    }
}
