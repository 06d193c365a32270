using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>The stages of the default estimator, on values in units of the noise.</summary>
internal static class TileEstimator
{
    /// <summary>The share of the time that the level sets take, for progress reports.</summary>
    private const double LevelSetShare = 0.7;

    public static Smooth Run(Workshop shop, Lattice lattice, Field data, Field? precision, Tuning tuning)
    {
        Smooth estimate = LevelSetSmoother.Run(new Workshop(shop.Work.Part(0, LevelSetShare), shop.Pool), lattice, data, precision, tuning);
        Refine(shop, lattice, data, precision, estimate, tuning);
        return estimate;
    }

    public static void Refine(Workshop shop, Lattice lattice, Field data, Field? precision, Smooth estimate, Tuning tuning)
    {
        using Field filled = shop.Pool.Rent(lattice.Count), variance = shop.Pool.Rent(lattice.Count);
        for (int i = 0; i < lattice.Count; i++)
        {
            float p = precision?[i] ?? 1;
            (filled[i], variance[i]) = p > 0 ? (data[i], 1 / p) : (estimate.Values[i], 0);
        }

        if (Blocks.FitIn(lattice))
        {
            var filter = new TextureFilter(shop, lattice, filled, precision is null ? null : variance, tuning.Texture);
            using Field guide = shop.Pool.Rent(lattice.Count);
            TensorPrimitives.Lerp(estimate.Values.Values, filled.Values, (float)tuning.Texture.Raw, guide.Values);
            using Smooth first = filter.Apply(guide, false);
            TensorPrimitives.Lerp(first.Values.Values, estimate.Values.Values, (float)tuning.Texture.Guide, guide.Values);
            using Smooth second = filter.Apply(guide, true);
            Blend.Towards(shop, lattice, filled, estimate, second, tuning.Blend);
        }

        Limit(filled.Values, variance.Values, estimate, tuning);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Limit(Span<float> data, Span<float> variance, Smooth estimate, Tuning tuning)
    {
        Span<float> values = estimate.Values.Values, deviation = estimate.Deviation.Values;
        for (int i = 0; i < data.Length; i++)
        {
            float residual = data[i] - values[i];
            double bound = (tuning.Limit[1] * MathF.Sqrt(variance[i])) + (tuning.Limit[2] * variance[i] / (deviation[i] + 1e-9));
            values[i] += MathF.CopySign((float)(tuning.Limit[0] * Math.Max(0, Math.Abs(residual) - bound)), residual);
        }
    }
}
