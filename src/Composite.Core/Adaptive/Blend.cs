using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>Moves an estimate towards a rival, locally as far as the rival has found more than noise.</summary>
/// <remarks>
/// The evidence for the rival has the form of Stein's unbiased estimate of the risk, with constants in place of the
/// divergences, which would take a second run of everything.
/// </remarks>
internal static class Blend
{
    /// <summary>The share that the rival has earned at each cell, from a floor to 1.</summary>
    public static Field Share(
        Workshop shop,
        Cells cells,
        Smooth estimate,
        Smooth rival,
        BlendTuning tuning,
        double floor = 0
    )
    {
        int total = cells.Lattice.Count;
        using Field evidence = shop.Pool.Rent(total),
            size = shop.Pool.Rent(total);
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

    public static void Towards(Workshop shop, Smooth estimate, Smooth rival, Field share)
    {
        shop.Lerp(estimate.Values, rival.Values, share, estimate.Values);
        shop.Lerp(estimate.Deviation, rival.Deviation, share, estimate.Deviation);
    }

    private readonly ref struct Weigh(
        Cells cells,
        Smooth estimate,
        Smooth rival,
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
        private readonly float fit = (float)tuning.Fit,
            energy = (float)tuning.Size,
            doubt = (float)tuning.Doubt;
        private readonly float offset = (float)tuning.Offset,
            ridge = (float)tuning.Ridge;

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
