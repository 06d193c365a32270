using Composite.Core;

namespace Composite.IO.Tables;

/// <content>Points that lie on no lattice, averaged over the cells of their bounding box.</content>
internal sealed partial class Arrangement
{
    private const double PointsPerBin = 2;

    private Dataset InBins(double[][] places, IReadOnlyList<int>? given)
    {
        var byRow = given is null ? ByRow() : null;
        var shape = given ?? ChooseBins(places);
        if (shape.Count != places.Length)
        {
            throw new InvalidDataException(
                $"its points have {places.Length} coordinates, but {terms.Bins} gives {shape.Count} lengths"
            );
        }

        var layout = LayoutOf(shape);
        Limits.CheckMemory(layout.Count * 3 * sizeof(double));
        double[][] points = [.. placed.Select((_, point) => Array.ConvertAll(places, axis => axis[point]))];
        var (all, means) = Bin(shape, points);
        int empty = all.Counts.Values.Count(0.0);
        warnings.Add(
            $"{placed.Length} points were binned to {string.Join(" × ", shape)} cells ({terms.Bins})."
                + (empty > 0 ? $" {empty} cells got none, and stay missing unless they are filled ({terms.Fill})." : "")
                + (given is null ? " Written as a table, a fit of them keeps their rows." : "")
        );
        double[] spacing = Units.Spacing(roles.Coordinates, [.. all.Means.Spacing]);
        double[] Centres(int length, int axis) =>
            [
                .. Enumerable
                    .Range(0, length)
                    .Select(at => all.Lower[axis] + ((at + 0.5) / length * (all.Upper[axis] - all.Lower[axis]))),
            ];
        double[][] centres = [.. shape.Select(Centres)];
        return new(layout, [.. means.Select(grid => Locate(grid, spacing, centres))], SampleType.Float64)
        {
            Counts = all.Counts.WithSpacing(spacing),
            Origin = new TableOrigin(table, roles, held) { Axes = centres },
            Notes = NotesOf(centres),
            Warnings = [.. warnings],
            ByRow = byRow,
        };
    }

    /// <summary>All columns share one box, so a missing value is binned as a zero that does not count.</summary>
    private (BinnedPoints All, Grid[] Means) Bin(IReadOnlyList<int> shape, double[][] points)
    {
        bool Has(int column, int row) =>
            double.IsFinite(roles.Values[column].Numbers![row]) && held[column]?[row] != true;
        var columns = Enumerable.Range(0, roles.Values.Length);
        BinnedPoints Mean(Func<int, double> value) =>
            new(
                shape,
                points,
                [.. placed.Select(row => columns.Any(column => Has(column, row)) ? value(row) : double.NaN)]
            );
        try
        {
            var means = columns.Select(column =>
                Mean(row => Has(column, row) ? roles.Values[column].Numbers![row] : 0)
                    .Means.Map(Mean(row => Has(column, row) ? 1 : 0).Means, (sum, share) => sum / share)
            );
            return (Mean(_ => 0), [.. means]);
        }
        catch (ArgumentException failure)
        {
            throw new InvalidDataException($"its points cannot be binned: {failure.Message}", failure);
        }
    }

    /// <summary>Square cells where the axes share a unit, and else as many cells along each axis.</summary>
    private int[] ChooseBins(double[][] places)
    {
        double[] extents = Array.ConvertAll(places, axis => axis.Max() - axis.Min()),
            spread = Array.FindAll(extents, extent => extent > 0);
        double side = Math.Pow(placed.Length / PointsPerBin, 1.0 / Math.Max(1, spread.Length));
        bool square = spread.Length > 0 && Units.AreShared(roles.Coordinates);
        double mean = square ? Math.Exp(spread.Average(Math.Log)) : 0;
        return
        [
            .. extents.Select(
                (extent, axis) =>
                    Math.Clamp(
                        (int)Math.Round(square ? side * extent / mean : side),
                        1,
                        roles.Coordinates[axis].Distinct
                    )
            ),
        ];
    }
}
