namespace Composite.Core.Noise.Survey;

/// <summary>Finds the blocks that hold little but noise, and the variance there.</summary>
internal static class WeakTexture
{
    /// <summary>The rounds in which the variance and the choice of blocks refine each other.</summary>
    public const int Rounds = 4;

    /// <summary>How far texture may exceed the noise, in standard deviations of what noise alone gives.</summary>
    private const double TextureLimit = 1;

    /// <summary>
    /// How far fine energy may exceed the noise before it is an outlier's, in the same standard deviations.
    /// </summary>
    private const double OutlierLimit = 6;

    /// <summary>Where texture is everywhere, the share of the blocks that is kept all the same.</summary>
    private const double LeastShare = 0.05;

    /// <summary>Likewise, the number of blocks.</summary>
    private const int LeastBlocks = 12;

    /// <summary>
    /// The standard errors by which all texture together may exceed the noise, and still count as noise.
    /// </summary>
    private const double PoolingLimit = 2;

    /// <summary>The blocks whose texture noise of the given variance could explain.</summary>
    public static List<BlockEnergies> Choose(List<BlockEnergies> blocks, Func<BlockEnergies, double> variance)
    {
        var usable = blocks.FindAll(block => !IsOutlier(block, variance(block)));
        if (usable.Count == 0)
        {
            return usable;
        }

        double Excess(BlockEnergies block) =>
            block.Texture == 0
                ? 0
                : block.Texture
                    / (variance(block) * (1 + (TextureLimit * BlockEnergies.Scatter(block.TextureDimensions))));
        double share = Math.Min(1, Math.Max(LeastShare * blocks.Count, LeastBlocks) / usable.Count);
        double limit = Math.Max(1, BlockEnergies.Quantile(usable, Excess, share));
        return usable.FindAll(block => Excess(block) <= limit);
    }

    /// <summary>The variance of noise that is the same in all blocks.</summary>
    /// <param name="blocks">At least one.</param>
    /// <param name="overlap">The number of blocks that hold a typical cell.</param>
    public static double Variance(List<BlockEnergies> blocks, double overlap)
    {
        double variance = BlockEnergies.Quantile(blocks, block => block.Fine, 0.5);
        for (int round = 0; round < Rounds; round++)
        {
            var chosen = Sum(Choose(blocks, _ => variance));
            variance = chosen.Fine / chosen.FineDimensions;
        }

        // With no sign of texture anywhere, every block and both bands measure the noise, which is more precise.
        var all = Sum(blocks.FindAll(block => !IsOutlier(block, variance)));
        double error = double.Hypot(
            BlockEnergies.Scatter(all.TextureDimensions / overlap),
            BlockEnergies.Scatter(all.FineDimensions / overlap)
        );
        return all.Texture / all.TextureDimensions <= all.Fine / all.FineDimensions * (1 + (PoolingLimit * error))
            ? (all.Texture + all.Fine) / (all.TextureDimensions + all.FineDimensions)
            : variance;
    }

    private static bool IsOutlier(BlockEnergies block, double variance) =>
        !(block.Fine <= variance * (1 + (OutlierLimit * BlockEnergies.Scatter(block.FineDimensions))));

    private static (double Texture, double TextureDimensions, double Fine, double FineDimensions) Sum(
        List<BlockEnergies> blocks
    )
    {
        double texture = 0,
            textureDimensions = 0,
            fine = 0,
            fineDimensions = 0;
        foreach (var block in blocks)
        {
            texture += block.Texture * block.TextureDimensions;
            textureDimensions += block.TextureDimensions;
            fine += block.Fine * block.FineDimensions;
            fineDimensions += block.FineDimensions;
        }

        return (texture, textureDimensions, fine, fineDimensions);
    }
}
