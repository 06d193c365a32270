using Composite.Core.Adaptive.LevelSets;
using Composite.Core.Adaptive.Pieces;
using Composite.Core.Adaptive.Safeguards;
using Composite.Core.Adaptive.Spectrum;
using Composite.Core.Adaptive.Texture;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive;

/// <summary>The stages of the default estimator in order, on one tile.</summary>
internal static class Stages
{
    /// <summary>The share of the time that the level sets take, for progress reports.</summary>
    private const double LevelSetShare = 0.8;

    /// <summary>Takes one tile, or those of the two parts of complex values, which share their bent weights.</summary>
    public static FieldEstimate[] Run(Workshop shop, Tile[] parts, Tuning tuning)
    {
        Array.ForEach(parts, tile => FarCells.Hide(shop, tile));
        using PrecisionCap? cap = PrecisionCap.Of(shop, parts[0]);
        FieldEstimate[] estimates = LevelSetSmoother.Run(
            shop.Part(0, LevelSetShare),
            parts,
            cap?.Precision,
            tuning.LevelSets
        );
        Workshop rest = shop.Part(LevelSetShare, 1);
        for (int part = 0; part < parts.Length; part++)
        {
            FieldEstimate estimate = estimates[part];
            using var filled = new FilledData(shop, parts[part], cap?.Precision, estimate.Values);
            if (tuning.Pieces is not null)
            {
                PieceStage.BlendIn(shop, filled, estimate, tuning.Pieces);
            }

            TextureStage.Restore(
                rest.Part((double)part / parts.Length, (part + 1.0) / parts.Length),
                filled,
                estimate,
                tuning.Texture
            );
            SpectrumStage.BlendIn(shop, filled, estimate, tuning.Spectrum);

            Spread.Raise(shop, filled, estimate);
            cap?.GiveBack(parts[part].Values, estimate);
        }

        return estimates;
    }
}
