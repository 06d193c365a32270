using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Brings back what the level sets erase: texture, lone details, and the tips of cusps between the cells.
/// </summary>
internal static class TextureStage
{
    /// <summary>
    /// What a local parabola of this half-width, in cells, leaves of an estimate is its finest detail.
    /// </summary>
    private const double DetailWidth = 3.5;

    /// <summary>
    /// The share of the data in the first guide. It brings back the texture by which patches are matched.
    /// </summary>
    private const float DataInGuide = 0.35f;

    /// <summary>
    /// The share of the first filtering in the second guide. The rest is the estimate from the level sets.
    /// </summary>
    private const float FilteredInGuide = 0.9f;

    public static void Restore(Workshop shop, FilledData cells, FieldEstimate estimate, TextureTuning tuning)
    {
        Lattice lattice = cells.Lattice;
        if (!PatchBasis.FitsIn(lattice))
        {
            return;
        }

        using Field plain = new SeparableFilter(lattice, slot =>
            LocalPolynomial.Quadratic(lattice.Shape[slot], DetailWidth)
        ).Apply(shop, estimate.Values);
        using Field need = TextureNeed.Of(shop, cells, estimate, plain, tuning.Need);
        if (need.IsZero)
        {
            return;
        }

        var filter = new CollaborativeFilter(shop, cells, need, estimate.Values, tuning);
        using Field guide = shop.Fields.Rent(lattice.Count);
        shop.Lerp(estimate.Values, cells.Values, DataInGuide / cells.Loudness, guide);
        using (FieldEstimate first = filter.Threshold(guide))
        {
            shop.Lerp(estimate.Values, first.Values, FilteredInGuide, guide);
        }

        shop.Work.Report(0.5);
        using FieldEstimate rival = filter.Wiener(guide);
        using Field share = Blend.Share(shop, cells, estimate, rival, tuning.Blend);
        shop.ForCells(lattice.Count, (start, count) =>
            Simd.For(shop.Width, count, new Tether(cells, estimate, rival, plain, need, share, start, tuning))
        );
    }
}
