namespace Composite.Core.Noise;

/// <summary>A coarse grid that covers the same ground as the data, read at the data's cells.</summary>
internal static class PlaceMap
{
    /// <summary>Its values at the cells of a region, by linear interpolation between the centres of its own.</summary>
    public static Grid Stretch(Grid map, IReadOnlyList<int> shape, Region? region = null)
    {
        int[] axes = [.. Enumerable.Range(0, shape.Count).Where(axis => shape[axis] > 1).DefaultIfEmpty()];
        IReadOnlyList<int> nodes =
            map.Rank == axes.Length ? map.Shape
            : map.Rank == shape.Count && map.Count == axes.Aggregate(1, (count, axis) => count * map.Shape[axis])
                ? [.. axes.Select(axis => map.Shape[axis])]
            : map.Squeeze().Shape;
        Require.That(nodes.Count == axes.Length, "byPlace", $"of {axes.Length} axes, like the data", map);
        double[] values = map.Values.ToArray();
        for (int k = 0, before = 1; k < axes.Length; k++)
        {
            int first = region?.Start[axes[k]] ?? 0,
                length = region?.Shape[axes[k]] ?? shape[axes[k]];
            values = Along(values, before, nodes[k], length, cell => (first + cell + 0.5) / shape[axes[k]]);
            before *= length;
        }

        return Grid.Wrap(region?.Shape ?? shape, values);
    }

    private static double[] Along(double[] values, int before, int nodes, int length, Func<int, double> share)
    {
        int after = values.Length / before / nodes;
        double[] result = new double[before * length * after];
        for (int cell = 0; cell < length; cell++)
        {
            double position = Math.Clamp((share(cell) * nodes) - 0.5, 0, nodes - 1);
            int left = (int)position,
                right = Math.Min(left + 1, nodes - 1);
            for (int outer = 0; outer < before; outer++)
            {
                for (int inner = 0; inner < after; inner++)
                {
                    result[(((outer * length) + cell) * after) + inner] = double.Lerp(
                        values[(((outer * nodes) + left) * after) + inner],
                        values[(((outer * nodes) + right) * after) + inner],
                        position - left
                    );
                }
            }
        }

        return result;
    }
}
