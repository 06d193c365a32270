using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>Over the candidates, the sum of their weights, and the weighted sums of what they give.</summary>
internal sealed record MixtureSums(Field Total, Field Bias, Field Residual, Field Deviation);

/// <summary>The bias that a candidate has on the pilot, and its square; for a second part, the mean square.</summary>
internal readonly ref struct Bias(ref float smoothed, ref float pilot, ref float bias, ref float square, bool second)
    : ICellOperator
{
    private readonly ref float smoothed = ref smoothed,
        pilot = ref pilot,
        bias = ref bias,
        square = ref square;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T difference = T.Load(in smoothed, index) - T.Load(in pilot, index);
        difference.Store(ref bias, index);
        T own = difference * difference;
        (second ? (own + T.Load(in square, index)) * T.Of(0.5f) : own).Store(ref square, index);
    }
}

/// <summary>A standard deviation under noise of another variance.</summary>
internal readonly ref struct Rescale(ref float spread, ref float variance, ref float result) : ICellOperator
{
    private readonly ref float spread = ref spread,
        variance = ref variance,
        result = ref result;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T> =>
        (T.Load(in spread, index) * T.Sqrt(T.Load(in variance, index))).Store(ref result, index);
}

/// <summary>Divides the residual by the smoothed precision, and replaces that by the standard deviation.</summary>
internal readonly ref struct Normalise(
    ref float residual,
    ref float spread,
    ref float mass,
    ref float nearby,
    ref float result
) : ICellOperator
{
    /// <summary>A smoothed precision below this counts as none.</summary>
    private const float LeastMass = 1e-4f;

    /// <summary>
    /// With lobes of both signs, little mass can be the difference of much. The divisor is at least this share of
    /// the plain mean of the precision, which errs towards keeping the pilot.
    /// </summary>
    private const float LeastShare = 0.5f;

    /// <summary>A correction counts as no more than this many of its own standard deviations.</summary>
    private const float Credible = 5;

    private readonly ref float residual = ref residual,
        spread = ref spread,
        mass = ref mass,
        nearby = ref nearby,
        result = ref result;

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T positive = T.Max(T.Load(in mass, index), default),
            held = positive + T.Of(LeastMass),
            divisor = T.Max(held, T.Of(LeastShare) * T.Abs(T.Load(in nearby, index)));
        T correction = T.Load(in residual, index) * positive / (held * divisor);
        correction.Store(ref result, index);
        T.Max(T.Load(in spread, index) / T.Sqrt(held), T.Abs(correction) * T.Of(1 / Credible))
            .Store(ref mass, index);
    }
}

/// <summary>Adds a candidate to the sums, with the weight that its risk gives it.</summary>
internal readonly ref struct Accumulate(
    MixtureSums sums,
    int at,
    ref float risk,
    ref float bias,
    ref float residual,
    ref float spread,
    float factor,
    float caution
) : ICellOperator
{
    /// <summary>
    /// Risks are held between these, in units of the noise's variance, so that their powers fit a single.
    /// </summary>
    private const float LeastRisk = 1e-6f,
        GreatestRisk = 1e7f;

    private readonly ref float risk = ref risk,
        bias = ref bias,
        residual = ref residual,
        spread = ref spread;
    private readonly ref float total = ref sums.Total[at],
        biases = ref sums.Bias[at],
        residuals = ref sums.Residual[at],
        deviations = ref sums.Deviation[at];

    [MethodImpl(Simd.Hot)]
    public void At<T>(nint index)
        where T : struct, ILanes<T>
    {
        T deviation = T.Abs(T.Load(in spread, index)) * T.Of(factor);
        T expected = T.MultiplyAdd(deviation * T.Of(caution), deviation, T.Load(in risk, index));
        T inverse = T.Of(1) / T.Min(expected + T.Of(LeastRisk), T.Of(GreatestRisk)),
            weight = inverse * inverse * inverse;
        (T.Load(in total, index) + weight).Store(ref total, index);
        T.MultiplyAdd(weight, T.Load(in bias, index), T.Load(in biases, index)).Store(ref biases, index);
        T.MultiplyAdd(weight, T.Load(in residual, index), T.Load(in residuals, index)).Store(ref residuals, index);
        T.MultiplyAdd(weight, deviation, T.Load(in deviations, index)).Store(ref deviations, index);
    }
}
