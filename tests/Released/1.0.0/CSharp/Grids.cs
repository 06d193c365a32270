namespace Released;

internal static class Grids
{
    public static void Run()
    {
        var grid = new Grid(shape: [2, 3], values: [0, 1, 2, 3, 4, 5], spacing: [1, 2]);
        int[] index = [1, 2];
        Holds(grid[1, 2] == 5 && grid[index] == 5 && grid[index: index] == 5);
        Holds(new Grid([2], [7, 8])[1] == 8 && Grid.Wrap([1, 1, 2], [7, 8])[0, 0, 1] == 8);
        Holds(Grid.Wrap([1, 1, 1, 2], [7, 8])[0, 0, 0, 1] == 8);
        Throws<ArgumentException>(() => _ = grid[0, 3]);
        Throws<ArgumentException>(() => _ = grid[0]);
        ReadOnlySpan<double> values = grid.Values;
        Holds(grid is { Rank: 2, Count: 6 } && values[4] == 4 && Grid.MaxCells == 2_000_000_000);
        Is(grid.Shape, 2, 3);
        Is(grid.Spacing, 1.0, 2.0);
        Same(grid, Grid.Wrap(shape: [2, 3], values: [0, 1, 2, 3, 4, 5], spacing: [1, 2]), true);
        Is(grid.WithSpacing(spacing: [3, 4]).Spacing, 3.0, 4.0);
        Holds(grid.Map(function: x => 2 * x)[1, 2] == 10);
        Holds(grid.Map(other: grid, function: (x, y) => x * y)[1, 2] == 25);
        Holds(double.IsNaN(grid.Mask(mask: grid)[0, 0]) && grid.Slice(axis: 0, index: 1)[0] == 3);
        Near(Grid.Sample(shape: [2], function: x => x[0], spacing: [1])[0], -0.5);

        var region = new Region(start: [1, 1], shape: [1, 2]);
        Is(region.Start, 1, 1);
        Is(region.Shape, 1, 2);
        Same(region, region with { }, region == region with { } && !(region != region with { }));
        Holds(grid.Crop(region: region).Squeeze() is { Rank: 1, Values: [4, 5] });

        var binned = new BinnedPoints(shape: [2], points: [[0], [0.1], [1]], values: [1, 3, 5]);
        Holds(binned.Means.Values is [2, 5] && binned.Counts.Values is [2, 1]);
        Holds(binned.Lower[0] <= 0 && binned.Upper[0] >= 1);
        NoiseModel noise = binned.Noise;
        Holds(noise is UnknownNoise && binned.ToString().Length > 0);
    }
}
