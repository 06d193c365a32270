using Composite.Core.Fitting.Reading;

namespace Composite.Core.Points;

/// <summary>
/// Points that were fitted together: their numbers, coordinates, mesh and fit, and the fit of the mesh.
/// </summary>
internal sealed record Patch(int[] Points, double[][] Axes, Mesh Mesh, Fit Fit, Fit Cells);

/// <summary>Reads a fit at points through the fits of their meshes, and the chain rule.</summary>
/// <param name="estimate">The estimate, with a cell for each point.</param>
/// <param name="patches">The separate curves, or the one field.</param>
internal sealed class PointReader(Grid estimate, Patch[] patches) : IReader
{
    private readonly Lazy<Chart[]> charts = new(() => Charts(patches[0], ..));
    private readonly Lazy<Func<double, double>> correction = new(() => Correction(patches[0]));

    /// <summary>The number of coordinates.</summary>
    public int Rank => patches[0].Axes.Length;

    public Measure At(IReadOnlyList<double> point, bool withError)
    {
        Require.That(point.Count == Rank, nameof(point), $"{Rank} long, one per coordinate", $"{point.Count} long");
        int curves = patches.Sum(patch => patch.Mesh.Passes.Count);
        Require.That(curves == 1, "the fit", "of one curve to have one value at a point", $"of {curves}");
        double[] index = new double[Rank];
        foreach ((int axis, Chart chart) in charts.Value.Index())
        {
            if (!(point[axis] >= chart.Least && point[axis] <= chart.Greatest))
            {
                GridReader.RefuseOutside(point[axis], chart.Least, chart.Greatest, Rank > 1 ? axis : null);
            }

            index[axis] = chart.Place(point[axis]);
        }

        Measure found = patches[0].Cells.OnCells().AtIndex(index, withError);
        return found with { Value = found.Value + correction.Value(index[0]) };
    }

    public Derivative Derive(int order)
    {
        int[][] components = Derivative.Axes(Rank, order);
        double[][] values = Array.ConvertAll(components, _ => Missing()),
            errors = Array.ConvertAll(components, _ => Missing());
        foreach (Patch patch in patches)
        {
            GridReader reader = patch.Cells.OnCells();
            Derivative first = reader.Derive(1),
                own = order == 1 ? first : reader.Derive(order);
            foreach (Range pass in patch.Mesh.Passes)
            {
                Chart[] along = Charts(patch, pass);
                (int start, int count) = pass.GetOffsetAndLength(patch.Points.Length);
                for (int point = start; point < start + count; point++)
                {
                    var cell = along.Select((chart, axis) => chart.At(patch.Axes[axis][point])).ToArray();
                    for (int k = 0; k < components.Length; k++)
                    {
                        int[] axes = components[k];
                        double size = axes.Aggregate(1.0, (product, axis) => product * cell[axis].Step),
                            value = patch.Mesh.Interpolate(own.Components[k], point);
                        if (axes is [var one, var other] && one == other)
                        {
                            value -=
                                patch.Mesh.Interpolate(first.Components[one], point)
                                * cell[one].Growth
                                / cell[one].Step;
                        }

                        values[k][patch.Points[point]] = value / size;
                        errors[k][patch.Points[point]] =
                            own.StandardErrors[k].Values[patch.Mesh.Cells[point]] / Math.Abs(size);
                    }
                }
            }
        }

        Grid Masked(double[] cells) => estimate.Map(estimate.WithValues(cells), (_, value) => value);
        return new(order, values.Select(Masked), errors.Select(Masked));
    }

    private static Chart[] Charts(Patch patch, Range pass) =>
        [.. patch.Axes.Select((axis, at) => new Chart(axis[pass], patch.Mesh.Places[at][pass]))];

    /// <summary>At each place along a curve, what its points got beyond the fit of their mesh.</summary>
    private static Func<double, double> Correction(Patch patch)
    {
        if (patch.Axes.Length > 1 || patch.Cells.Turn is not null)
        {
            return _ => 0;
        }

        double Change(int point) =>
            patch.Fit.Estimate.Values[point] - patch.Mesh.Interpolate(patch.Cells.Estimate, point);
        var places = patch.Mesh.Places[0].Index().GroupBy(point => point.Item).OrderBy(same => same.Key).ToArray();
        double[] x = Array.ConvertAll(places, same => same.Key),
            y = Array.ConvertAll(places, same => same.Average(point => Change(point.Index)));
        return place => Broken.Line(x, y, place);
    }

    private double[] Missing() => [.. Enumerable.Repeat(double.NaN, estimate.Count)];
}
