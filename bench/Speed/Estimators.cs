using BenchmarkDotNet.Attributes;
using Composite.Core;
using OpenCvSharp;

namespace Composite.Benchmarks;

/// <summary>
/// Whole fits of a 1024² image, noise estimate included, beside OpenCV's non-local means on its 8-bit copy.
/// </summary>
public class Estimators
{
    private const int Side = 1024;

    private readonly Grid noisy = new GaussianNoise(0.1).AddTo(
        Calibration.Scaled([Side, Side], x => Math.Abs(Math.Sin(4 * (x[0] + (0.25 * Math.Sin(3 * x[1])))))),
        seed: 1
    );

    private byte[] eightBit = [];

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void Setup() =>
        eightBit = [.. noisy.Values.ToArray().Select(value => (byte)Math.Clamp((128 * value) + 64, 0, 255))];

    [Benchmark(Baseline = true), Work(Side * Side)]
    public void NonLocalMeans()
    {
        Cv2.SetNumThreads(Threads);
        using var source = Mat.FromPixelData(Side, Side, MatType.CV_8UC1, eightBit);
        using var result = new Mat();
        Cv2.FastNlMeansDenoising(source, result, h: 13);
    }

    [Benchmark, Work(Side * Side)]
    public Fit Adaptive() => new AdaptiveEstimator { Threads = Threads }.Fit(noisy);

    [Benchmark, Work(Side * Side)]
    public Fit Minimax() =>
        new MinimaxEstimator(new(1, 2))
        {
            Lambda = 0.006,
            Directions = 32,
            Threads = Threads,
        }.Fit(noisy);

    [Benchmark, Work(Side * Side)]
    public Fit Bandwidths() =>
        new SelectionEstimator(WeightFamily.Bandwidths(1, 2, 4, 8, 16)) { Threads = Threads }.Fit(noisy);
}
