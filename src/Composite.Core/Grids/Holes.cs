namespace Composite.Core.Grids;

/// <summary>Closes the holes of a grid from their rims inwards.</summary>
internal static class Holes
{
    /// <summary>Layer by layer, gives each missing cell the mean of its neighbours that have a value.</summary>
    public static Grid Close(Grid grid)
    {
        double[] values = grid.Values.ToArray();
        List<int> layer = [.. Enumerable.Range(0, values.Length).Where(cell => IsMissing(cell) && Known(cell).Any())];
        while (layer.Count > 0)
        {
            double[] means = [.. layer.Select(cell => Known(cell).Average())];
            for (int index = 0; index < means.Length; index++)
            {
                values[layer[index]] = means[index];
            }

            layer = [.. layer.SelectMany(cell => Neighbours(grid, cell)).Where(IsMissing).Distinct()];
        }

        return grid.WithValues(values);

        bool IsMissing(int cell) => double.IsNaN(values[cell]);

        IEnumerable<double> Known(int cell) =>
            Neighbours(grid, cell).Select(other => values[other]).Where(double.IsFinite);
    }

    private static IEnumerable<int> Neighbours(Grid grid, int cell)
    {
        for (int axis = grid.Rank - 1, stride = 1; axis >= 0; stride *= grid.Shape[axis--])
        {
            int index = cell / stride % grid.Shape[axis];
            if (index > 0)
            {
                yield return cell - stride;
            }

            if (index < grid.Shape[axis] - 1)
            {
                yield return cell + stride;
            }
        }
    }
}
