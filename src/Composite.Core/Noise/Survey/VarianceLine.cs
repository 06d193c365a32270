namespace Composite.Core.Noise.Survey;

/// <summary>
/// The variance of the noise as a linear function of the signal's level, which is what counting gives.
/// </summary>
/// <param name="Level">A level in the midst of the data.</param>
/// <param name="Variance">The variance there.</param>
/// <param name="Slope">The growth of the variance with the level: a detector's gain.</param>
/// <param name="Floor">The least variance that the line gives, which keeps the weights of a regression finite.</param>
internal sealed record VarianceLine(double Level, double Variance, double Slope, double Floor)
{
    /// <summary>The share of the blocks at each end of the levels that give the first line.</summary>
    private const double EndShare = 0.05;

    /// <summary>The fewest blocks at each end.</summary>
    private const int EndBlocks = 6;

    /// <summary>The floor, as a share of the variance at the quieter end.</summary>
    private const double FloorShare = 0.25;

    /// <summary>The slope over its standard error.</summary>
    public double Significance { get; private init; }

    /// <summary>The greater variance over the lesser, between the ends of the levels at which noise was seen.</summary>
    public double Contrast { get; private init; }

    /// <summary>
    /// Fits the blocks of weak texture by weighted least squares. Null if they are too few or all alike.
    /// </summary>
    public static VarianceLine? Of(List<BlockEnergies> blocks, double overlap)
    {
        if (blocks.Count < 2 * EndBlocks)
        {
            return null;
        }

        double share = Math.Max(EndShare, (double)EndBlocks / blocks.Count);
        double dark = BlockEnergies.Quantile(blocks, block => block.Level, share);
        double bright = BlockEnergies.Quantile(blocks, block => block.Level, 1 - share);
        if (!(bright > dark))
        {
            return null;
        }

        double low = WeakTexture.Variance(blocks.FindAll(block => block.Level <= dark), overlap);
        double high = WeakTexture.Variance(blocks.FindAll(block => block.Level >= bright), overlap);
        if (!(low > 0 && high > 0))
        {
            return null;
        }

        var line = new VarianceLine(dark, low, (high - low) / (bright - dark), FloorShare * Math.Min(low, high));
        var chosen = blocks;
        for (int round = 0; round < WeakTexture.Rounds; round++)
        {
            chosen = WeakTexture.Choose(blocks, line.At);
            line = line.Refit(chosen, overlap);
            if (!double.IsFinite(line.Slope))
            {
                return null;
            }
        }

        low = line.At(BlockEnergies.Quantile(chosen, block => block.Level, 0.01));
        high = line.At(BlockEnergies.Quantile(chosen, block => block.Level, 0.99));
        return line with { Contrast = Math.Max(low / high, high / low) };
    }

    public double At(double level) => Math.Max(Floor, Variance + (Slope * (level - Level)));

    private double At(BlockEnergies block) => At(block.Level);

    /// <summary>A block's fine energy has variance 2v² over its dimensions, where v is that of the noise.</summary>
    private VarianceLine Refit(List<BlockEnergies> blocks, double overlap)
    {
        double mass = 0,
            x = 0,
            y = 0,
            xx = 0,
            xy = 0;
        foreach (var block in blocks)
        {
            double expected = At(block),
                weight = block.FineDimensions / (2 * expected * expected);
            double level = block.Level - Level;
            mass += weight;
            x += weight * level;
            y += weight * block.Fine;
            xx += weight * level * level;
            xy += weight * level * block.Fine;
        }

        double spread = xx - (x * x / mass),
            slope = (xy - (x * y / mass)) / spread;
        return new VarianceLine(Level + (x / mass), y / mass, slope, Floor)
        {
            Significance = slope * Math.Sqrt(spread / overlap),
        };
    }
}
