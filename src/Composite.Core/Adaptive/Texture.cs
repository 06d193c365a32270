using System.Runtime.CompilerServices;

namespace Composite.Core;

/// <summary>
/// Brings back what the level sets erase: texture, lone details, and the tips of cusps between the cells.
/// </summary>
internal static class Texture
{
    /// <summary>
    /// What a local parabola of this half-width, in cells, leaves of an estimate is its finest detail.
    /// </summary>
    private const double DetailWidth = 3.5;

    /// <summary>
    /// The share of the data in the first guide. It brings back the texture by which blocks are matched.
    /// </summary>
    private const float DataInGuide = 0.35f;

    /// <summary>
    /// The share of the first filtering in the second guide. The rest is the estimate from the level sets.
    /// </summary>
    private const float FilteredInGuide = 0.9f;

    public static void Restore(Workshop shop, Cells cells, Smooth estimate, TextureTuning tuning)
    {
        Lattice lattice = cells.Lattice;
        using Field plain = new SeparableFilter(lattice, slot =>
            LocalPolynomial.Quadratic(lattice.Shape[slot], DetailWidth)
        ).Apply(shop, estimate.Values);
        using Field need = Need(shop, cells, estimate, plain, tuning.Need);
        if (!need.Values.ContainsAnyExcept(0))
        {
            return;
        }

        var filter = new CollaborativeFilter(shop, cells, need, estimate.Values, tuning);
        using Field guide = shop.Pool.Rent(lattice.Count);
        shop.Lerp(estimate.Values, cells.Values, DataInGuide, guide);
        using (Smooth first = filter.Threshold(guide))
        {
            shop.Lerp(estimate.Values, first.Values, FilteredInGuide, guide);
        }

        shop.Work.Report(0.5);
        using Smooth rival = filter.Wiener(guide);
        using Field share = Blend.Share(shop, cells, estimate, rival, tuning.Blend);
        shop.ForCells(lattice.Count, (start, count) =>
            Simd.For(shop.Width, count, new Settle(cells, estimate, rival, plain, need, share, start, tuning))
        );
    }

    /// <summary>
    /// Where texture is worth looking for, from 0 to 1: where the level sets left more than noise behind, allowed only
    /// small weights, or hold sharp detail. On a smooth composite function that is nowhere, which saves half the time.
    /// </summary>
    private static Field Need(Workshop shop, Cells cells, Smooth estimate, Field plain, NeedTuning tuning)
    {
        int total = cells.Lattice.Count;
        using Field signs = shop.Pool.Rent(total);
        shop.ForCells(total, (start, count) =>
            Simd.For(shop.Width, count, new Signs(cells, estimate, plain, signs, start, tuning))
        );
        Field need = LocalPolynomial.Mean(cells.Lattice, tuning.Window).Apply(shop, signs);
        shop.Clamp(need, 0, 1, need);
        return need;
    }

    private readonly ref struct Signs(
        Cells cells,
        Smooth estimate,
        Field plain,
        Field signs,
        int start,
        NeedTuning tuning
    ) : ICellOperator
    {
        /// <summary>The excess, in the noise's variance, over which the need rises from 0 to 1.</summary>
        private const float Ramp = 0.03f;

        private readonly ref float data = ref cells.Values[start],
            precision = ref cells.Precision[start],
            plain = ref plain[start];
        private readonly ref float own = ref estimate.Values[start],
            deviation = ref estimate.Deviation[start],
            signs = ref signs[start];
        private readonly float doubt = (float)tuning.Doubt,
            sharpness = (float)tuning.Detail,
            level = (float)tuning.Level;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T value = T.Load(in own, index),
                residual = T.Load(in data, index) - value,
                detail = value - T.Load(in plain, index);
            T spread = T.Load(in deviation, index),
                weight = T.Load(in precision, index);
            T sum = (residual * residual) + (T.Of(doubt) * spread * spread) + (T.Of(sharpness) * detail * detail);
            T.IfLess(default, weight, ((weight * sum) - T.Of(1 + level)) * T.Of(1 / Ramp), default)
                .Store(ref signs, index);
        }
    }

    /// <summary>
    /// Gives the rival its share, and more where it sharpens what is sharp already. Then it tethers the estimate to the
    /// cell's own value, as in the limited translation of Efron and Morris: closely in texture, where a lone detail is
    /// likely.
    /// </summary>
    private readonly ref struct Settle(
        Cells cells,
        Smooth estimate,
        Smooth rival,
        Field plain,
        Field need,
        Field share,
        int start,
        TextureTuning tuning
    ) : ICellOperator
    {
        /// <summary>The share that sharpening must earn before it gets any.</summary>
        private const float TipOffset = 0.5f;

        /// <summary>The part of the way to the tether's end that an estimate beyond it is moved.</summary>
        private const float Pull = 0.65f;

        private readonly ref float data = ref cells.Values[start],
            precision = ref cells.Precision[start];
        private readonly ref float own = ref estimate.Values[start],
            deviation = ref estimate.Deviation[start];
        private readonly ref float other = ref rival.Values[start],
            otherDeviation = ref rival.Deviation[start];
        private readonly ref float plain = ref plain[start],
            need = ref need[start],
            share = ref share[start];
        private readonly float tip = (float)tuning.Tip,
            slack = (float)tuning.Slack,
            raise = (float)tuning.Spread;

        [MethodImpl(Simd.Hot)]
        public void At<T>(nint index)
            where T : struct, ILanes<T>
        {
            T value = T.Load(in own, index),
                change = T.Load(in other, index) - value,
                weight = T.Load(in precision, index);
            T ceiling = T.Load(in need, index),
                texture = T.Min(T.Load(in share, index), ceiling);
            T sharpening = (T.Of(tip) * weight * change * (value - T.Load(in plain, index))) - T.Of(TipOffset);
            T part = T.Max(texture, T.Min(sharpening, ceiling)),
                moved = T.MultiplyAdd(part, change, value);
            T spread = T.Load(in deviation, index),
                otherSpread = T.Load(in otherDeviation, index);
            T mixed = T.MultiplyAdd(part, otherSpread - spread, spread);
            T.MultiplyAdd(texture * T.Of(raise - 1), otherSpread, mixed).Store(ref deviation, index);

            T tiny = T.Of(1e-12f),
                sigma = T.Of(1) / T.Sqrt(weight + tiny),
                seen = T.Load(in data, index);
            T length = T.MultiplyAdd(T.Of(slack) * sigma, sigma / T.MultiplyAdd(texture, otherSpread, tiny), sigma);
            T.MultiplyAdd(T.Of(Pull), T.Min(T.Max(moved, seen - length), seen + length) - moved, moved)
                .Store(ref own, index);
        }
    }
}
