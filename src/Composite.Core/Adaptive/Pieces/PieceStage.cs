using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Gives a signal one-sided weights at its jumps and cusps.</summary>
internal static class PieceStage
{
    /// <summary>Where the pieces get more than their least share.</summary>
    private static readonly BlendTuning Evidence = new(
        Window: 12, Fit: 0.25, Size: 1, Doubt: 0.13, Offset: 0.2, Ridge: 0.1f);

    /// <summary>Missing cells keep their estimate: a piece that lies mostly in a hole can be anything there.</summary>
    public static void BlendIn(Workshop shop, FilledData cells, FieldEstimate estimate, PieceTuning tuning)
    {
        using FieldEstimate average = Cuttings.Average(shop, cells, tuning);
        for (int cell = 0; cell < cells.Lattice.Count; cell++)
        {
            if (cells.Precision[cell] == 0)
            {
                (average.Values[cell], average.Deviation[cell]) = (estimate.Values[cell], estimate.Deviation[cell]);
            }
        }

        using Field share = Blend.Share(shop, cells, estimate, average, Evidence, tuning.Share);
        Blend.Towards(shop, estimate, average, share);
    }
}
