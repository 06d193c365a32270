using Composite.Core.Fitting.Derivatives;
using Composite.Core.Grids;
using Composite.Core.Tiles;

namespace Composite.Core.Fitting.Reading;

/// <summary>Reads a fit whose cells lie evenly along each axis.</summary>
/// <param name="fit">The fit.</param>
/// <param name="frame">Where its cells lie.</param>
internal sealed class GridReader(Fit fit, Cells frame) : IReader
{
    /// <summary>A point within this share of a cell of a centre is at the centre, but for rounding.</summary>
    private const double Rounding = 1e-9;

    public Measure At(IReadOnlyList<double> point, bool withError)
    {
        int rank = frame.Shape.Length;
        Require.That(point.Count == rank, nameof(point), $"{rank} long, one per axis", $"{point.Count} long");
        double[] index = new double[rank];
        for (int axis = 0; axis < rank; axis++)
        {
            double at = (point[axis] - frame.Origin[axis]) / Step(axis),
                last = frame.Shape[axis] - 1;
            if (!(at >= -0.5 - Rounding && at <= last + 0.5 + Rounding))
            {
                double[] ends =
                [
                    frame.Origin[axis] - (Step(axis) / 2),
                    frame.Origin[axis] + ((last + 0.5) * Step(axis)),
                ];
                RefuseOutside(point[axis], ends.Min(), ends.Max(), rank > 1 ? axis : null);
            }

            index[axis] = Math.Abs(at - Math.Round(at)) < Rounding ? Math.Round(at) : at;
        }

        return AtIndex(index, withError);
    }

    /// <summary>The same, at an index along each axis.</summary>
    public Measure AtIndex(double[] index, bool withError)
    {
        Grid? error = withError ? fit.Error : null;
        Measure found = Interpolation.At(
            index,
            frame.Shape.AsSpan(),
            cell => new(fit.Estimate.Values[cell], error is null ? 0 : error.Values[cell]),
            fit.Turn?.Period
        );
        return fit.Turn is { } turn ? found with { Value = turn.Wrap(found.Value) } : found;
    }

    public static void RefuseOutside(double coordinate, double from, double to, int? axis) =>
        Require.That(
            false,
            "point",
            FormattableString.Invariant($"within the data, from {from:G10} to {to:G10}")
                + (axis is null ? "" : $" on axis {axis}"),
            coordinate
        );

    public Derivative Derive(int order)
    {
        int[][] components = Derivative.Axes(frame.Shape.Length, order);
        int[] along = [.. Enumerable.Range(0, frame.Shape.Length).Where(axis => frame.Shape[axis] > 1)];
        int[][] varying = Array.FindAll(components, axes => !axes.Except(along).Any());
        (Grid[] values, Grid[] errors) =
            varying.Length > 0 && fit.Estimate.Values.ContainsAnyExcept(double.NaN)
                ? PerCell([.. varying.Select(axes => Array.ConvertAll(axes, axis => Array.IndexOf(along, axis)))])
                : ([], []);

        // Nothing changes along an axis of one cell.
        Grid Physical(Grid[] grids, int[] axes, Func<int, double> step) =>
            grids.ElementAtOrDefault(Array.IndexOf(varying, axes)) is { } grid
            && axes.Aggregate(1.0, (product, axis) => product * step(axis)) is var size
                ? fit.Estimate.Map(grid, (_, perCell) => perCell / size)
                : fit.Estimate.Map(_ => 0);
        return new(
            order,
            components.Select(axes => Physical(values, axes, Step)),
            components.Select(axes => Physical(errors, axes, axis => frame.Spacing[axis]))
        );
    }

    private double Step(int axis) => frame.Descending[axis] ? -frame.Spacing[axis] : frame.Spacing[axis];

    private (Grid[] Values, Grid[] Errors) PerCell(int[][] components)
    {
        // Missing cells have the estimator's own filling, which leaves no edge at their rim.
        double[] filled = fit.Estimate.Values.ToArray();
        for (int cell = 0; fit.Filled is not null && cell < filled.Length; cell++)
        {
            filled[cell] = double.IsNaN(filled[cell]) ? fit.Filled.Values[cell] : filled[cell];
        }

        Grid estimate = Holes.Close(fit.Estimate.WithValues(filled));
        if (fit.Turn is not { Period: var period })
        {
            var scale = Scale.OfRange(estimate.Values.ToArray().Min(), estimate.Values.ToArray().Max(), 0);
            return Differentiate(estimate.Map(scale.Standardise), scale.Unit, components);
        }

        // The derivatives of an angle are those of its point on the circle, along the circle.
        double radius = period / Math.Tau;
        Grid x = estimate.Map(angle => Math.Cos(angle / radius)),
            y = estimate.Map(angle => Math.Sin(angle / radius));
        var (ofX, ofY) = (Differentiate(x, radius, components), Differentiate(y, radius, components));
        static Grid Times(Grid first, Grid second) => first.Map(second, (a, b) => a * b);
        return (
            [.. ofX.Values.Zip(ofY.Values, (dx, dy) => Times(x, dy).Map(Times(y, dx), (a, b) => a - b))],
            [.. ofX.Errors.Zip(ofY.Errors, (dx, dy) => Times(x, dy).Map(Times(y, dx), double.Hypot))]
        );
    }

    /// <summary>Takes values of about the size of 1, and their unit.</summary>
    private (Grid[] Values, Grid[] Errors) Differentiate(Grid values, double unit, int[][] components)
    {
        double[] Variance(Grid deviation) =>
            Holes
                .Close(
                    deviation.Map(size =>
                        double.IsFinite(size) ? Math.Min(size / unit * size / unit, 1e30) : double.NaN
                    )
                )
                .Values.ToArray();
        Grid cells = values.Squeeze();
        NoiseCorrelation? correlation =
            (fit.Noise as GaussianNoise)?.Correlation ?? (fit.Noise as RicianNoise)?.Correlation;
        var bands = new Bands(
            [.. cells.Shape],
            [.. cells.Spacing.Select(step => step / cells.Spacing.Min())],
            Variance(fit.Noise.SigmaAt(fit.Estimate)),
            Variance(fit.StandardError),
            correlation?.For(cells.Rank),
            fit.Work
        );
        (double[][] slopes, double[][] variances) = bands.Differentiate(values.Values.ToArray(), components);
        return (
            Array.ConvertAll(slopes, slope => values.WithValues(slope).Map(value => unit * value)),
            Array.ConvertAll(variances, variance => values.WithValues(variance).Map(value => unit * Math.Sqrt(value)))
        );
    }
}
