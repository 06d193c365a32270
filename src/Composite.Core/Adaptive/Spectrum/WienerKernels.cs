using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Adaptive.Spectrum;

// Loops over the frequencies of a batch of windows. Coefficients are in units of each window's noise, and a ring's
// power is that of the signal alone, as a multiple of the same.

/// <summary>Sums the power above the noise's over each ring.</summary>
internal readonly ref struct RingPower(Windows windows, Span<float> batch, Span<float> rings) : IKernel
{
    private readonly Span<float> batch = batch,
        rings = rings;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < Windows.Lanes; lane += T.Count)
        {
            for (int k = 1; k < windows.Size; k++)
            {
                T value = T.Load(in batch[lane], k * Windows.Lanes);
                int ring = windows.Rings[k] * Windows.Lanes;
                (T.Load(in rings[lane], ring) + (value * value) - T.Of(windows.Variances[k])).Store(
                    ref rings[lane],
                    ring
                );
            }
        }
    }
}

/// <summary>
/// Three sums over the frequencies, with z the square of a coefficient over its expected power and g its Wiener gain.
/// The first two weigh where signal and noise are alike in size, which is where estimators differ. Their ratio is the
/// sparsity: (1 + z)/√2π − √z has mean 0 for a Gaussian, and rises with the tails. The third is the filter's risk.
/// </summary>
internal readonly ref struct Sparsity(Windows windows, Span<float> batch, Span<float> rings, Span<float> sums) : IKernel
{
    public const int Sums = 3;

    private readonly Span<float> batch = batch,
        rings = rings,
        sums = sums;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        T one = T.Of(1),
            mean = T.Of(1 / MathF.Sqrt(MathF.Tau));
        for (int lane = 0; lane < Windows.Lanes; lane += T.Count)
        {
            T excess = default,
                evidence = default,
                risk = T.Of(windows.Variances[0]);
            for (int k = 1; k < windows.Size; k++)
            {
                T value = T.Load(in batch[lane], k * Windows.Lanes),
                    power = T.Load(in rings[lane], windows.Rings[k] * Windows.Lanes),
                    noise = T.Of(windows.Variances[k]),
                    inverse = one / (power + noise),
                    gain = power * inverse,
                    z = value * value * inverse,
                    weight = gain * gain * (one - gain);
                excess = T.MultiplyAdd(weight, (mean * (one + z)) - T.Sqrt(z), excess);
                evidence = T.MultiplyAdd(weight * gain, gain, evidence);
                risk = T.MultiplyAdd(gain, noise, risk);
            }

            excess.Store(ref sums[lane], 0);
            evidence.Store(ref sums[lane], Windows.Lanes);
            risk.Store(ref sums[lane], 2 * Windows.Lanes);
        }
    }
}

/// <summary>
/// Shrinks each coefficient by its Wiener gain, after scaling the spectrum to the window's own power. It notes the
/// variance that is left.
/// </summary>
internal readonly ref struct Shrinkage(Windows windows, Span<float> batch, Span<float> rings, Span<float> variance)
    : IKernel
{
    /// <summary>The number of frequencies that a scale of 1 counts for, and the least scale.</summary>
    private const float PriorWeight = 3,
        LeastScale = 0.02f;

    private readonly Span<float> batch = batch,
        rings = rings,
        variance = variance;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < Windows.Lanes; lane += T.Count)
        {
            T seen = T.Of(PriorWeight),
                expected = seen;
            for (int k = 1; k < windows.Size; k++)
            {
                T value = T.Load(in batch[lane], k * Windows.Lanes),
                    power = T.Load(in rings[lane], windows.Rings[k] * Windows.Lanes),
                    noise = T.Of(windows.Variances[k]),
                    inverse = T.Of(1) / (power + noise),
                    weight = power * inverse * inverse;
                seen = T.MultiplyAdd(weight, (value * value) - noise, seen);
                expected = T.MultiplyAdd(weight, power, expected);
            }

            T scale = T.Max(seen / expected, T.Of(LeastScale)),
                left = T.Of(windows.Variances[0]);
            for (int k = 1; k < windows.Size; k++)
            {
                T power = scale * T.Load(in rings[lane], windows.Rings[k] * Windows.Lanes),
                    noise = T.Of(windows.Variances[k]),
                    gain = power / (power + noise);
                (gain * T.Load(in batch[lane], k * Windows.Lanes)).Store(ref batch[lane], k * Windows.Lanes);
                left = T.MultiplyAdd(gain * gain, noise, left);
            }

            left.Store(ref variance[lane], 0);
        }
    }
}
