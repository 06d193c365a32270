using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Texture;

/// <summary>
/// Gives the rival its share, and more where it sharpens what is sharp already. Then it tethers the estimate to the
/// cell's own value, as in the limited translation of Efron and Morris: closely in texture, where a lone detail is
/// likely.
/// </summary>
internal readonly ref struct Tether(
    FilledData cells,
    FieldEstimate estimate,
    FieldEstimate rival,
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

    /// <summary>By rank, the factor on the rival's deviation, for gains that the noise has helped to choose.</summary>
    private static readonly float[] Spread = [1, 1.45f, 1];

    private readonly ref float data = ref cells.Values[start],
        precision = ref cells.Precision[start];
    private readonly ref float own = ref estimate.Values[start],
        deviation = ref estimate.Deviation[start];
    private readonly ref float other = ref rival.Values[start],
        otherDeviation = ref rival.Deviation[start];
    private readonly ref float plain = ref plain[start],
        need = ref need[start],
        share = ref share[start];
    private readonly float tip = (float)tuning.Tip / cells.Loudness,
        slack = (float)tuning.Slack * cells.Loudness,
        raise = Spread[cells.Lattice.Rank - 1];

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
