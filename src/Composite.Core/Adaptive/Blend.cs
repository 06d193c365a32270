using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive;

/// <summary>Moves an estimate towards a rival, locally as far as the rival has found more than noise.</summary>
/// <remarks>
/// The evidence for the rival has the form of Stein's unbiased estimate of the risk, with constants in place of the
/// divergences, which would take a second run of everything. Correlated noise looks like structure to any rival, so the
/// louder it is, the less the evidence counts.
/// </remarks>
internal static class Blend
{
    /// <summary>The share that the rival has earned at each cell, from a floor to 1.</summary>
    public static Field Share(
        Workshop shop,
        FilledData cells,
        FieldEstimate estimate,
        FieldEstimate rival,
        BlendTuning tuning,
        double floor = 0
    )
    {
        int total = cells.Lattice.Count;
        using Field evidence = shop.Fields.Rent(total),
            size = shop.Fields.Rent(total);
        shop.ForCells(total, (start, count) =>
            Simd.For(shop.Width, count, new Weigh(cells, estimate, rival, evidence, size, start, tuning))
        );
        SeparableFilter window = LocalPolynomial.Mean(cells.Lattice, tuning.Window);
        Field share = window.Apply(shop, evidence);
        using Field meanSize = window.Apply(shop, size);
        shop.ForCells(total, (start, count) =>
            Simd.For(shop.Width, count, new Ratio(ref share[start], ref meanSize[start], (float)floor))
        );
        return share;
    }

    public static void Towards(Workshop shop, FieldEstimate estimate, FieldEstimate rival, Field share)
    {
        shop.Lerp(estimate.Values, rival.Values, share, estimate.Values);
        shop.Lerp(estimate.Deviation, rival.Deviation, share, estimate.Deviation);
    }

    private readonly ref struct Weigh(
        FilledData cells,
        FieldEstimate estimate,
        FieldEstimate rival,
        Field evidence,
        Field size,
        int start,
        BlendTuning tuning
    ) : ICellOperator
    {
        private readonly ref float data = ref cells.Values[start],
            precision = ref cells.Precision[start];
        private readonly ref float own = ref estimate.Values[start],
            deviation = ref estimate.Deviation[start],
            other = ref rival.Values[start];
        private readonly ref float evidence = ref evidence[start],
            size = ref size[start];
        private readonly float fit = (float)tuning.Fit / (cells.Loudness * cells.Loudness),
            energy = (float)tuning.Size / MathF.Pow(cells.Loudness, 0.125f),
            doubt = (float)tuning.Doubt;
        private readonly float offset = (float)tuning.Offset * cells.Loudness,
            ridge = tuning.Ridge * cells.Loudness;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T value = T.Load(in own, index),
                change = T.Load(in other, index) - value;
            T spread = T.Load(in deviation, index),
                weight = T.Load(in precision, index);
            T support = change * ((T.Of(fit) * (T.Load(in data, index) - value)) + (T.Of(energy) * change));
            ((weight * (support + (T.Of(doubt) * spread * spread))) - T.Of(offset)).Store(ref evidence, index);
            T.MultiplyAdd(weight * change, change, T.Of(ridge)).Store(ref size, index);
        }
    }

    private readonly ref struct Ratio(ref float evidence, ref float size, float floor) : ICellOperator
    {
        private readonly ref float evidence = ref evidence,
            size = ref size;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T share = T.Min(T.Max(T.Load(in evidence, index) / T.Load(in size, index), default), T.Of(1));
            T.MultiplyAdd(share, T.Of(1 - floor), T.Of(floor)).Store(ref evidence, index);
        }
    }
}

/// <summary>
/// The share of a rival estimate: the mean of the evidence for it, over that of its squared change plus a ridge.
/// </summary>
/// <param name="Window">The window of both means.</param>
/// <param name="Fit">The evidence's factor on the change times the residual.</param>
/// <param name="Size">Its factor on the squared change.</param>
/// <param name="Doubt">Its factor on the variance of the estimate so far.</param>
/// <param name="Offset">What noise alone contributes to it.</param>
/// <param name="Ridge">The squared change below which the share fades. It is fixed.</param>
internal sealed record BlendTuning(double Window, double Fit, double Size, double Doubt, double Offset, float Ridge);
