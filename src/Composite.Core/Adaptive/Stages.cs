using Composite.Core.Adaptive.LevelSets;
using Composite.Core.Adaptive.Pieces;
using Composite.Core.Adaptive.Safeguards;
using Composite.Core.Adaptive.Texture;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive;

/// <summary>The stages of the default estimator in order, on one tile.</summary>
internal static class Stages
{
    /// <summary>The share of the time that the level sets take, for progress reports.</summary>
    private const double LevelSetShare = 0.8;

    public static FieldEstimate Run(Workshop shop, Tile tile, Tuning tuning)
    {
        Outliers.Hide(shop, tile);
        using PrecisionCap? cap = PrecisionCap.Of(shop, tile);

        FieldEstimate estimate = LevelSetSmoother.Run(
            shop.Part(0, LevelSetShare),
            tile.Lattice,
            tile.Values,
            cap?.Precision,
            tuning.LevelSets
        );
        using var filled = new FilledData(shop, tile.Lattice, tile.Values, cap?.Precision, estimate.Values);
        if (tuning.Pieces is not null)
        {
            PieceStage.BlendIn(shop, filled, estimate, tuning.Pieces);
        }

        TextureStage.Restore(shop.Part(LevelSetShare, 1), filled, estimate, tuning.Texture);

        Spread.Raise(shop, filled, estimate);
        cap?.GiveBack(estimate);
        return estimate;
    }
}
