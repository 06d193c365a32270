using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Where texture is worth looking for, from 0 to 1: where the level sets left more than noise behind, allowed only
/// small weights, or hold sharp detail. On a smooth composite function that is nowhere, which saves half the time.
/// </summary>
internal static class TextureNeed
{
    public static Field Of(Workshop shop, FilledData cells, FieldEstimate estimate, Field plain, NeedTuning tuning)
    {
        int total = cells.Lattice.Count;
        using Field signs = shop.Fields.Rent(total);
        shop.ForCells(total, (start, count) =>
            Simd.For(shop.Width, count, new Signs(cells, estimate, plain, signs, start, tuning))
        );
        Field need = LocalPolynomial.Mean(cells.Lattice, tuning.Window).Apply(shop, signs);
        shop.Clamp(need, 0, 1, need);
        return need;
    }

    private readonly ref struct Signs(
        FilledData cells,
        FieldEstimate estimate,
        Field plain,
        Field signs,
        int start,
        NeedTuning tuning
    ) : ICellOperator
    {
        /// <summary>The excess, in the noise's variance, over which the need rises from 0 to 1.</summary>
        private const float Ramp = 0.03f;

        /// <summary>The factor on the variance of the estimate so far.</summary>
        private readonly float doubt = cells.Lattice.Rank == 1 ? 10 : 12;

        private readonly ref float data = ref cells.Values[start],
            precision = ref cells.Precision[start],
            plain = ref plain[start];
        private readonly ref float own = ref estimate.Values[start],
            deviation = ref estimate.Deviation[start],
            signs = ref signs[start];
        private readonly float sharpness = (float)tuning.Detail,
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
}
