using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>Gives a signal one-sided weights at its jumps and cusps.</summary>
internal static class PieceStage
{
    /// <summary>Where the pieces get more than their least share.</summary>
    private static readonly BlendTuning Evidence = new(
        Window: 12, Fit: 0.25, Size: 1, Doubt: 0.13, Offset: 0.2, Ridge: 0.1f);

    public static void BlendIn(Workshop shop, FilledData cells, FieldEstimate estimate, PieceTuning tuning)
    {
        Field? precision = cells.Variance is null ? null : cells.Precision;
        using FieldEstimate average = Cuttings.Average(shop, cells.Values, precision, cells.Loudness, tuning);
        Bridge(cells.Precision.Values, estimate, average);
        using Field share = Blend.Share(shop, cells, estimate, average, Evidence, tuning.Share);
        Blend.Towards(shop, estimate, average, share);
    }

    /// <summary>
    /// A piece that lies mostly in a hole can be anything there. So a hole keeps the shape of its estimate, and is only
    /// tilted to meet the pieces at its rims.
    /// </summary>
    private static void Bridge(ReadOnlySpan<float> precision, FieldEstimate estimate, FieldEstimate average)
    {
        float Change(int cell) => average.Values[cell] - estimate.Values[cell];
        for (int end = 0; precision[end..].IndexOf(0) is >= 0 and var skip;)
        {
            int first = end + skip;
            end = precision[first..].IndexOfAnyExcept(0) is >= 0 and var length ? first + length : precision.Length;
            float? left = first > 0 ? Change(first - 1) : null,
                right = end < precision.Length ? Change(end) : null;
            for (int cell = first; cell < end; cell++)
            {
                float way = (cell - first + 1f) / (end - first + 1);
                average.Values[cell] = estimate.Values[cell] + float.Lerp(left ?? right ?? 0, right ?? left ?? 0, way);
                average.Deviation[cell] = estimate.Deviation[cell];
            }
        }
    }
}
