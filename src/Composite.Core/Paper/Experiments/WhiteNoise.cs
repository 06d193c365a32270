namespace Composite.Core;

/// <summary>
/// The white-noise model (1) on a grid whose longest axis spans [−1, 1]. Averaging it over a cell gives Gaussian
/// noise with σ = ε/√(cell volume). An axis of length 1 is ignored.
/// </summary>
public static class WhiteNoise
{
    /// <summary>The standard deviation of a cell at the noise level ε.</summary>
    public static double Sigma(Grid grid, double epsilon) => Require.NonNegative(epsilon) / Math.Sqrt(CellVolume(grid));

    /// <summary>The noise level ε at which a cell has the standard deviation σ.</summary>
    public static double Epsilon(Grid grid, double sigma) => Require.NonNegative(sigma) * Math.Sqrt(CellVolume(grid));

    /// <summary>An observation of the truth at the noise level ε. The same seed gives the same noise.</summary>
    public static Grid Observe(Grid truth, double epsilon, int seed) =>
        new GaussianNoise(Sigma(truth, epsilon)).AddTo(truth, seed);

    private static double CellVolume(Grid grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        var axes = grid.Shape.Zip(grid.Spacing, (cells, step) => (cells, step)).Where(axis => axis.cells > 1).ToList();
        double longest = axes.Select(axis => axis.cells * axis.step).DefaultIfEmpty().Max();
        return axes.Aggregate(1.0, (volume, axis) => volume * 2 * axis.step / longest);
    }
}
