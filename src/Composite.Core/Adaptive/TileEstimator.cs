using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>
/// Values without gaps, in units of the noise, and the precision of each: 0 where the value is only a stand-in.
/// </summary>
/// <param name="Lattice">Where they lie.</param>
/// <param name="Values">The values.</param>
/// <param name="Precision">The precision of each.</param>
/// <param name="Variance">One over the precision, and 0 for a stand-in; null if it is 1 everywhere.</param>
internal sealed record Cells(Lattice Lattice, Field Values, Field Precision, Field? Variance);

/// <summary>The stages of the default estimator, on values in units of the noise.</summary>
internal static class TileEstimator
{
    /// <summary>The share of the time that the level sets take, for progress reports.</summary>
    private const double LevelSetShare = 0.8;

    /// <summary>The data are zero where their precision is. A precision of null is 1 everywhere.</summary>
    public static Smooth Run(Workshop shop, Lattice lattice, Field data, Field? precision, Tuning tuning)
    {
        Smooth estimate = LevelSetSmoother.Run(shop.Part(0, LevelSetShare), lattice, data, precision, tuning);
        Refine(shop.Part(LevelSetShare, 1), lattice, data, precision, estimate, tuning);
        return estimate;
    }

    private static void Refine(
        Workshop shop,
        Lattice lattice,
        Field data,
        Field? precision,
        Smooth estimate,
        Tuning tuning
    )
    {
        using Field spare = shop.Pool.Rent(lattice.Count);
        using Field? variance = precision is null ? null : shop.Pool.Rent(lattice.Count);
        var cells = precision is null
            ? new Cells(lattice, data, spare, null)
            : new Cells(lattice, spare, precision, variance);
        if (variance is null)
        {
            spare.Values.Fill(1);
        }
        else
        {
            CloseGaps(data.Values, estimate.Values.Values, cells, variance.Values);
        }

        if (tuning.Pieces is { } pieces)
        {
            using Smooth average = Segments.Average(shop, cells, pieces);
            using Field share = Blend.Share(shop, cells, estimate, average, pieces.Blend, pieces.Share);
            Blend.Towards(shop, estimate, average, share);
        }

        if (Blocks.FitIn(lattice))
        {
            Texture.Restore(shop, cells, estimate, tuning.Texture);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CloseGaps(
        ReadOnlySpan<float> data,
        ReadOnlySpan<float> estimate,
        Cells cells,
        Span<float> variance
    )
    {
        Span<float> values = cells.Values.Values,
            precision = cells.Precision.Values;
        for (int i = 0; i < data.Length; i++)
        {
            (values[i], variance[i]) = precision[i] > 0 ? (data[i], 1 / precision[i]) : (estimate[i], 0);
        }
    }
}
