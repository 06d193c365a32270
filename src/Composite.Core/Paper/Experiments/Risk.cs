namespace Composite.Core;

/// <summary>The error of one estimate. Cells that are missing in either grid are left out.</summary>
public static class Risk
{
    /// <summary>
    /// The largest absolute error, over the cells at least <paramref name="margin"/> from the border.
    /// </summary>
    public static double Sup(Grid truth, Grid estimate, int margin = 0) => Errors(truth, estimate, margin).Max();

    /// <summary>
    /// The root mean squared error, over the cells at least <paramref name="margin"/> from the border.
    /// </summary>
    public static double Rmse(Grid truth, Grid estimate, int margin = 0)
    {
        // Scaling by the largest error keeps the squares within a double's range.
        double sup = Sup(truth, estimate, margin);
        return double.IsNormal(sup)
            ? sup * Math.Sqrt(Errors(truth, estimate, margin).Average(error => error / sup * (error / sup)))
            : sup;
    }

    /// <summary>The cells at least a margin from the border. An axis of length 1 has no border.</summary>
    internal static Region Interior(Grid grid, int margin)
    {
        int most = grid.Shape.Where(cells => cells > 1).Select(cells => (cells - 1) / 2).DefaultIfEmpty().Min();
        Require.That(margin >= 0 && margin <= most, nameof(margin), $"from 0 to {most} cells on this grid", margin);
        int[] start = [.. grid.Shape.Select(cells => cells > 1 ? margin : 0)];
        return new(start, [.. grid.Shape.Zip(start, (cells, first) => cells - (2 * first))]);
    }

    /// <summary>
    /// The offsets of the interior's cells in the truth, and so in an estimate, whose shape is checked.
    /// </summary>
    internal static IEnumerable<int> Cells(Grid truth, Grid estimate, int margin)
    {
        ArgumentNullException.ThrowIfNull(truth);
        ArgumentNullException.ThrowIfNull(estimate);
        Require.That(
            estimate.Shape.SequenceEqual(truth.Shape),
            nameof(estimate),
            $"{string.Join(" × ", truth.Shape)} cells, like the truth",
            string.Join(" × ", estimate.Shape)
        );
        var interior = Interior(truth, margin);
        return interior.RowOffsets(truth.Shape).SelectMany(first => Enumerable.Range(first, interior.Shape[^1]));
    }

    private static IEnumerable<double> Errors(Grid truth, Grid estimate, int margin)
    {
        var errors = Cells(truth, estimate, margin)
            .Select(cell => Math.Abs(estimate.Values[cell] - truth.Values[cell]))
            .Where(error => !double.IsNaN(error));
        Require.That(errors.Any(), nameof(estimate), "present in a cell where the truth is", "missing in all of them");
        return errors;
    }
}
