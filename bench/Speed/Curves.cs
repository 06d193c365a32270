using BenchmarkDotNet.Attributes;
using Composite.Core;

namespace Composite.Benchmarks;

/// <summary>
/// Fits on one thread, noise estimate included: a long signal, and the frames of a program's loop. The allocation of a
/// frame is its garbage and its result.
/// </summary>
public class Curves
{
    private const int Long = 1 << 18,
        Short = 1024,
        Side = 64;

    private static readonly GaussianNoise Noise = new(0.1);

    private readonly AdaptiveEstimator estimator = new() { Threads = 1 };

    private readonly Grid signal = Curve(Long),
        spectrum = Curve(Short);

    private readonly Grid gapped = Curve(Long).Map(value => Math.Abs(value * 1e4) % 1 < 0.1 ? double.NaN : value);

    private readonly Grid frame = Noise.AddTo(
        Calibration.Scaled([Side, Side], x => Math.Abs(Math.Sin(2 * (x[0] + (0.25 * x[1]))))),
        seed: 1
    );

    [Benchmark, Work(Long)]
    public Fit Signal() => estimator.Fit(signal);

    [Benchmark, Work(Long)]
    public Fit SignalWithGaps() => estimator.Fit(gapped);

    [Benchmark, Work(Short)]
    public Fit FrameOfSpectrum() => estimator.Fit(spectrum);

    [Benchmark, Work(Side * Side)]
    public Fit FrameOfImage() => estimator.Fit(frame);

    /// <summary>A cusp every few hundred cells.</summary>
    private static Grid Curve(int cells) =>
        Noise.AddTo(Calibration.Scaled([cells], x => Math.Sqrt(Math.Abs(Math.Sin(x[0] * cells / 400)))), seed: 1);
}
