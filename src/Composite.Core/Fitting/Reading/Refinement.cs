using Composite.Core.Grids;

namespace Composite.Core.Fitting.Reading;

/// <summary>A fit on a finer grid, which has the cells of the first and more between them.</summary>
internal sealed class Refinement : IReader
{
    private readonly int factor;
    private readonly Cells cells;

    private Refinement(Fit coarse, int factor)
    {
        (Coarse, this.factor) = (coarse, Require.AtLeast(factor, 1));
        Cells frame = coarse.Frame ?? coarse.Estimate.Cells;
        double count = frame.Shape.Aggregate(1.0, (product, length) => product * (((length - 1.0) * factor) + 1));
        Require.That(count <= Grid.MaxCells, nameof(factor), $"small enough for {Grid.MaxCells} cells in all", factor);
        cells = frame with
        {
            Shape = [.. frame.Shape.Select(length => ((length - 1) * factor) + 1)],
            Spacing = [.. frame.Spacing.Select((step, axis) => frame.Shape[axis] > 1 ? step / factor : step)],
        };
    }

    public Fit Coarse { get; }

    public static Fit Of(Fit coarse, int factor)
    {
        if (coarse.Reader is Refinement earlier)
        {
            return Of(earlier.Coarse, (int)Math.Min((long)earlier.factor * Require.AtLeast(factor, 1), int.MaxValue));
        }

        Require.That(coarse.Reader is null, "the fit", "on a grid to be refined", "at points; read it between them");
        var finer = new Refinement(coarse, factor);
        GridReader reader = coarse.OnCells();
        return new Fit(finer.Sample(at => reader.AtIndex(at, false).Value), () => finer.OfErrors(coarse.StandardError))
        {
            LazyError = coarse.LazyError is null ? null : new(() => finer.Sample(at => reader.AtIndex(at, true).Error)),
            Noise = coarse.Noise,
            Warnings = coarse.Warnings,
            Turn = coarse.Turn,
            Work = coarse.Work,
            Reader = finer,
        };
    }

    public Measure At(IReadOnlyList<double> point, bool withError) => Coarse.Read().At(point, withError);

    public Derivative Derive(int order) =>
        Coarse
            .Read()
            .Derive(order)
            .Map((grid, _) => Sample(at => Interpolate(grid, at)), (errors, _) => OfErrors(errors));

    private static double Interpolate(Grid grid, double[] index) =>
        Interpolation.At(index, grid.Shape.AsSpan(), cell => new(grid.Values[cell], 0), null).Value;

    /// <summary>Errors are interpolated along straight lines, so that they stay above 0.</summary>
    private Grid OfErrors(Grid errors) =>
        Sample(at => Interpolation.At(at, errors.Shape.AsSpan(), cell => new(0, errors.Values[cell]), null).Error);

    /// <summary>A function of the index in the coarse grid, at each fine cell.</summary>
    private Grid Sample(Func<double[], double> function)
    {
        double[] values = new double[Grid.CountCells(cells.Shape)];
        int length = cells.Shape[^1];
        Coarse.Work.For(values.Length / length, row =>
        {
            double[] index = new double[cells.Shape.Length];
            for (int axis = index.Length - 2, rest = row; axis >= 0; rest /= cells.Shape[axis--])
            {
                index[axis] = (double)(rest % cells.Shape[axis]) / factor;
            }

            for (int column = 0; column < length; column++)
            {
                index[^1] = (double)column / factor;
                values[(row * length) + column] = function(index);
            }
        });
        return Grid.Wrap(cells.Shape, values).Reshape(cells);
    }
}
