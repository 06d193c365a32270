namespace Composite.Core.Noise.Survey;

/// <summary>
/// What a sample of blocks tells about the noise: its size, its growth with the signal, its correlation.
/// </summary>
internal sealed class NoiseSurvey
{
    /// <summary>The standard errors that make a slope of the variance real.</summary>
    private const double RealSlope = 4;

    /// <summary>The standard errors of that slope that deserve a warning.</summary>
    private const double PlainSlope = 6;

    /// <summary>The ratio of variances, between the ends of the signal's range, that deserves a warning.</summary>
    private const double PlainContrast = 1.6;

    /// <summary>The noise, as a share of the signal's range, that is too slight to warn about.</summary>
    private const double Negligible = 3e-4;

    /// <summary>
    /// The ratio of texture to fine energy, in three blocks of four, at which even the fine band is signal.
    /// </summary>
    private const double NoiselessTexture = 10;

    /// <summary>The ratio of texture to fine energy, in the median block, that white noise does not reach.</summary>
    private const double ColouredTexture = 1.7;

    /// <summary>
    /// Likewise for the decay within the fine band, which a smooth signal under white noise leaves at 1.
    /// </summary>
    private const double ColouredDecay = 1.35;

    /// <summary>
    /// Noise is alike everywhere and a scene is not: the logarithm of median texture over its lowest tenth stays below
    /// this, in standard deviations of what white noise gives.
    /// </summary>
    private const double EvenTexture = 3.3;

    /// <summary>The fewest blocks that can show correlation.</summary>
    private const int LeastBlocks = 24;

    private readonly BlockSample sample;

    private readonly double variance;

    private readonly VarianceLine? line;

    private readonly bool correlated,
        dependent;

    /// <param name="data">Values without axes of length 1. Those that are not finite are missing.</param>
    /// <param name="precision">The relative precision of each cell, or null if it is 1.</param>
    public NoiseSurvey(Grid data, Grid? precision)
    {
        sample = new BlockSample(data, precision);
        variance = sample.Blocks.Count == 0 ? 0 : WeakTexture.Variance(sample.Blocks, sample.Overlap);
        bool noisy =
            variance > 0
            && BlockEnergies.Quantile(sample.Blocks, block => block.Texture - (NoiselessTexture * block.Fine), 0.25) < 0;
        line = noisy ? VarianceLine.Of(sample.Blocks, sample.Overlap) : null;
        correlated = IsCorrelated(sample.Blocks);
        if (
            line is { Contrast: > PlainContrast }
            && Math.Abs(line.Significance) > PlainSlope
            && !correlated
            && Matters()
        )
        {
            // Weak texture alone would single out the quietest part.
            variance = line.At(BlockEnergies.Quantile(sample.Blocks, block => block.Level, 0.5));
            dependent = true;
        }
    }

    /// <summary>The standard deviation of a typical cell of precision 1.</summary>
    public double Sigma => Math.Sqrt(variance) * sample.Unit;

    /// <summary>The Poisson-Gaussian model, or null unless the variance grows with the signal.</summary>
    public PoissonGaussianNoise? Counting =>
        line is { Significance: > RealSlope }
            ? new PoissonGaussianNoise(
                line.Slope * sample.Unit,
                (line.Level - (line.Variance / line.Slope)) * sample.Unit
            )
            : null;

    /// <summary>Where the data plainly contradict a model, as sentences.</summary>
    public List<string> Doubts(NoiseModel model)
    {
        List<string> doubts = [];
        if (model is GaussianNoise && dependent && line is not null)
        {
            var (change, advice) =
                line.Slope > 0
                    ? ("grows with the signal", "Try Poisson-Gaussian noise")
                    : ("falls as the signal grows", "Give a σ per cell");
            doubts.Add(
                FormattableString.Invariant(
                    $"The noise {change}, about {Math.Sqrt(line.Contrast):F1}-fold, but the model has one σ. {advice}."
                )
            );
        }

        if (correlated && Matters())
        {
            doubts.Add(
                "The noise looks correlated between neighbouring cells, but the model takes it as independent. "
                    + "Some of it will remain, and an estimated σ and the standard errors are too low. Try a greater σ."
            );
        }

        return doubts;
    }

    private bool Matters()
    {
        double range =
            BlockEnergies.Quantile(sample.Blocks, block => block.Level, 0.99)
            - BlockEnergies.Quantile(sample.Blocks, block => block.Level, 0.01);
        return Math.Sqrt(variance) > Negligible * range;
    }

    private static bool IsCorrelated(List<BlockEnergies> sampled)
    {
        var blocks = sampled.FindAll(block => double.IsFinite(block.Decay));
        double Texture(double share) => BlockEnergies.Quantile(blocks, block => block.Texture, share);
        return blocks.Count >= LeastBlocks
            && BlockEnergies.Quantile(blocks, block => block.Texture / block.Fine, 0.5) > ColouredTexture
            && BlockEnergies.Quantile(blocks, block => block.Decay, 0.5) > ColouredDecay
            && Math.Log(Texture(0.5) / Texture(0.1)) < EvenTexture * BlockEnergies.Scatter(blocks[0].TextureDimensions);
    }
}
