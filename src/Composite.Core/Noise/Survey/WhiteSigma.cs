namespace Composite.Core.Noise.Survey;

/// <summary>The σ of noise that is white and the same everywhere. It needs only a few cells, in any pattern.</summary>
internal static class WhiteSigma
{
    /// <summary>The standard deviation of a cell of precision 1.</summary>
    /// <param name="data">Values without axes of length 1. Those that are not finite are missing.</param>
    /// <param name="precision">The relative precision of each cell, or null if it is 1.</param>
    public static double Of(Grid data, Grid? precision = null)
    {
        var sample = new BlockSample(data, precision);
        return sample.Blocks.Count == 0
            ? 0
            : Math.Sqrt(WeakTexture.Variance(sample.Blocks, sample.Overlap)) * sample.Unit;
    }
}
