using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The variance of the noise as a product of a curve of the level and a map of the place. Each factor enters only if it
/// explains more than it costs, and varies enough to matter.
/// </summary>
/// <param name="Variance">That of a typical cell, in the batch's units.</param>
/// <param name="ByLevel">The factor on σ by level, or null.</param>
/// <param name="ByPlace">The factor on σ by place, or null.</param>
internal sealed record Unevenness(double Variance, LevelCurve? ByLevel, Grid? ByPlace)
{
    /// <summary>Where fewer blocks than this share, or this number, look like noise, it is not measured here.</summary>
    private const double LeastShare = 0.05;

    private const int LeastBlocks = 24;

    /// <summary>The rounds in which the factors and the choice of blocks refine each other.</summary>
    private const int Rounds = 3;

    /// <summary>
    /// Where more of the scene is textured than this, what changes from place to place is texture too.
    /// </summary>
    private const double MostTextured = 0.42;

    /// <summary>The level comes first unless the place gains this many times as much: it is the usual cause.</summary>
    private const double LevelPreference = 2;

    /// <summary>The most that blocks may scatter about a model, in units of what noise gives.</summary>
    private const double MostSpread = 2.5;

    internal enum Terms
    {
        /// <summary>A straight line of the level, however slight.</summary>
        Line,
        Level,
        LevelAndPlace,
    }

    /// <summary>Null if too few blocks show the noise, or no model describes them.</summary>
    /// <param name="blocks">The evidence.</param>
    /// <param name="shape">The whole grid.</param>
    /// <param name="covariance">The correlation of the noise, or null.</param>
    /// <param name="terms">What may enter.</param>
    public static Unevenness? Of(LocalVariances blocks, int[] shape, Covariance? covariance, Terms terms)
    {
        BlockBatch batch = blocks.Batch;
        if (batch.Count < LeastBlocks)
        {
            return null;
        }

        Bands bands = blocks.Measure(covariance);
        if (bands.TextureTerms == 0)
        {
            return null;
        }

        var mesh = new Mesh(batch, shape);
        bool[] textured = mesh.Textured(bands, white: covariance is null);
        var levels = new LevelFit(batch, bands, straight: terms == Terms.Line);
        PlaceFit? places =
            terms == Terms.LevelAndPlace && textured.Count(flag => flag) < MostTextured * batch.Count
                ? new PlaceFit(mesh)
                : null;
        double[]? expected = shape.Length == 1 ? RunningMedian(bands.Fine) : null;
        Unevenness? found = null;
        for (int round = 0; round < Rounds; round++)
        {
            var evidence = VarianceEvidence.Of(bands, textured, expected, batch.Overlap);
            if (evidence.Count < Math.Max(LeastBlocks, LeastShare * batch.Count))
            {
                return null;
            }

            (found, expected) = Fit(evidence, levels, places);
            if (round > 0 && found is { ByLevel: null, ByPlace: null })
            {
                break;
            }
        }

        // Signal can only raise a block, so the lower half shows whether the model is that of random noise.
        double[] ratios = [.. bands.Fine.Zip(expected!, (seen, model) => seen / model)];
        return BlockEnergies.LowerSpread(ratios, BlockEnergies.Scatter(bands.FineTerms)) < MostSpread ? found : null;
    }

    /// <summary>The variance over the typical one, for each block of a batch.</summary>
    public double[]? At(BlockBatch batch, int[] shape) =>
        this is { ByLevel: null, ByPlace: null }
            ? null
            : Array.ConvertAll(batch.Blocks, block =>
                (ByLevel?.Variance(block.Level) ?? 1)
                * (ByPlace is null ? 1 : Math.Pow(ByPlace.Values[Mesh.Node(ByPlace.Shape, shape, batch, block)], 2))
            );

    /// <summary>A first model for a curve, whose jumps and peaks each touch only a few blocks in a row.</summary>
    private static double[] RunningMedian(double[] fine)
    {
        const int Reach = 7;
        double[] medians = new double[fine.Length];
        Span<double> copy = stackalloc double[(2 * Reach) + 1];
        for (int block = 0; block < fine.Length; block++)
        {
            Span<double> near = fine.AsSpan(Math.Max(0, block - Reach)..Math.Min(fine.Length, block + Reach + 1));
            near.CopyTo(copy);
            medians[block] = Order.Quantile(copy[..near.Length], 0.5) + 1e-30;
        }

        return medians;
    }

    private static (Unevenness, double[]) Fit(VarianceEvidence evidence, LevelFit levels, PlaceFit? places)
    {
        Factor<LevelCurve>? level = levels.Fit(evidence, null);
        Factor<Grid>? place = places?.Fit(evidence, null);
        if (level is not null && !(place?.Gain > LevelPreference * level.Gain))
        {
            place = places?.Fit(evidence, level.Variances);
            level = place is null ? level : levels.Fit(evidence, place.Variances) ?? level;
        }
        else if (place is not null)
        {
            level = levels.Fit(evidence, place.Variances);
            place = level is null ? place : places!.Fit(evidence, level.Variances);
        }

        double[] expected = new double[evidence.Variances.Length];
        for (int block = 0; block < expected.Length; block++)
        {
            expected[block] = (level?.Variances[block] ?? 1) * (place?.Variances[block] ?? 1);
        }

        double scale = evidence.MeanRatio(expected);
        return (new(scale, level?.Model, place?.Model), Array.ConvertAll(expected, value => value * scale));
    }
}

/// <summary>A factor on the variance, with a mean of 1 over the blocks.</summary>
/// <param name="Model">The factor on σ.</param>
/// <param name="Variances">Its square at each block.</param>
/// <param name="Gain">The fall of the deviance, less the price of its parameters.</param>
internal sealed record Factor<T>(T Model, double[] Variances, double Gain);
