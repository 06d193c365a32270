using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>The blocks that show the noise, as samples of a gamma distribution.</summary>
/// <param name="Variances">Each block's estimate, or NaN if it is not believed.</param>
/// <param name="Weight">The inverse of the relative variance of an estimate, allowing for their overlap.</param>
internal sealed record VarianceEvidence(double[] Variances, double Weight)
{
    /// <summary>How far texture may exceed the noise in a block, in standard deviations of what noise gives.</summary>
    private const double TextureLimit = 1.5;

    /// <summary>
    /// The standard deviations above the model at which an estimate is surprising, and at which it is cut off.
    /// </summary>
    private const double Surprise = 2,
        Ceiling = 6;

    /// <summary>
    /// A surprising block holds an edge if its trend is this many times its fine energy, and that ratio so many times
    /// the usual one. It holds ringing if its fine energy is this many times its texture.
    /// </summary>
    private const double EdgeTrend = 8,
        UnusualTrend = 3,
        Ringing = 3.5;

    public int Count { get; } = Variances.Count(value => !double.IsNaN(value));

    /// <param name="bands">The blocks.</param>
    /// <param name="textured">Which of them lie in texture.</param>
    /// <param name="model">Their variances so far, or null if there is no model yet.</param>
    /// <param name="overlap">The number of blocks that hold a typical cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static VarianceEvidence Of(Bands bands, bool[] textured, double[]? model, double overlap)
    {
        (double[] fine, _, double[] texture, _, double[] trend, _) = bands;
        double[] variances = new double[fine.Length];
        for (int block = 0; block < fine.Length; block++)
        {
            variances[block] = trend[block] / Math.Max(fine[block], 1e-30);
        }

        double scatter = BlockEnergies.Scatter(bands.FineTerms),
            textureLimit = 1 + (TextureLimit * BlockEnergies.Scatter(bands.TextureTerms)),
            trendLimit = Math.Max(EdgeTrend, UnusualTrend * Order.Quantile(variances, 0.5)),
            typical = Order.Quantile([.. fine], 0.5),
            squares = 0,
            count = 0;
        for (int block = 0; block < fine.Length; block++)
        {
            // Without a model, or far above it, a block's texture can only be set against its own fine terms.
            double expected = model?[block] ?? typical,
                ceiling = model is null ? double.PositiveInfinity : expected * (1 + (Ceiling * scatter)),
                reference = model is null || fine[block] > ceiling ? fine[block] * (1 + scatter) : expected;
            bool edge =
                fine[block] > expected * (1 + (Surprise * scatter))
                && (trend[block] > trendLimit * fine[block] || fine[block] > Ringing * texture[block]);
            bool believed = texture[block] <= textureLimit * reference && fine[block] > 0 && !edge && !textured[block];
            variances[block] = believed ? Math.Min(fine[block], ceiling) : double.NaN;
            squares += believed && model is not null ? Math.Pow((variances[block] / expected) - 1, 2) : 0;
            count += believed ? 1 : 0;
        }

        return new(variances, 1 / (Math.Max(scatter * scatter, squares / Math.Max(1, count)) * overlap));
    }

    /// <summary>The deviance of a group of estimates with this mean, if the variance is that.</summary>
    public static double Deviance(double mean, double variance) =>
        2 * ((mean / variance) - 1 - Math.Log(mean / variance));

    /// <summary>The mean of the estimates over a model's variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanRatio(double[]? model)
    {
        double sum = 0;
        for (int block = 0; block < Variances.Length; block++)
        {
            sum += double.IsNaN(Variances[block]) ? 0 : Variances[block] / (model?[block] ?? 1);
        }

        return sum / Count;
    }
}
