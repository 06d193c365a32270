using BenchmarkDotNet.Attributes;
using Composite.Core.Adaptive.LevelSets;
using Composite.Core.Adaptive.Texture;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Benchmarks;

/// <summary>
/// The kernels of the default estimator, each on about as many cells as it has in the cache during a fit.
/// </summary>
public unsafe class AdaptiveKernels : KernelBenchmarks
{
    private const int Row = 1024,
        Cells = 16 * Row,
        Stride = Cells + Row + 16,
        Taps = 9;
    private const int Runs = 64,
        Samples = PatchDistances.Cells;

    private readonly Lattice volume = new([2, Cells / 128, 128], [1, 1, 1]);
    private readonly float[] taps = [.. Enumerable.Repeat(1f / Taps, Taps)];
    private readonly int[] samples =
    [
        .. Enumerable.Range(0, Samples).Select(k => (k / 2 * (Row + 16)) + (2 * (k % 2))),
    ];
    private readonly int[] starts = [.. Enumerable.Range(0, Runs).Select(k => (k / 2 * (Row + 16)) + (16 * (k % 2)))];
    private float* source;
    private float* normals;
    private float* scratch;
    private float* target;

    private WaveStep Step => new(isFirst: false, ref *source, ref *scratch, ref *target);

    [GlobalSetup]
    public void Setup()
    {
        source = Filled(4 * Stride, 1);
        normals = Filled(3 * Stride, 0.5f);
        scratch = Filled(4 * Stride, 0);
        target = Filled(2 * Stride, 1);
    }

    /// <summary>Along the rows, where the loads are not aligned.</summary>
    [Benchmark, Work(Cells, Flops = 2 * Taps, Bytes = 4 * (Taps + 1))]
    public void Filter() => Simd.Run(Width, new WeightedSum(ref *source, 1, taps, new Span<float>(target, Cells)));

    [Benchmark, Work(Cells, Flops = 13, Bytes = 40)]
    public void ImageWave() =>
        Simd.Run(Width, new PlaneWave(Cells, Step, ref source[Cells], ref *normals, ref normals[Stride]));

    [Benchmark, Work(Cells, Flops = 50, Bytes = 76)]
    public void VolumeWave() =>
        Simd.Run(
            Width,
            new VolumeWave(
                volume,
                Step,
                ref source[Cells],
                ref *normals,
                ref normals[Stride],
                ref normals[2 * Stride],
                ref scratch[Stride],
                ref scratch[2 * Stride]
            )
        );

    /// <summary>A cell is one coefficient of a group of blocks.</summary>
    [Benchmark, Work(Transposition.Side * PatchBasis.Size, Flops = 13, Bytes = 16)]
    public void Cosines() => Simd.Run(Width, new AlongEveryAxis<Cosines8>(scratch));

    /// <summary>A cell is one pair of quarters of blocks.</summary>
    [Benchmark, Work(Runs * PatchDistances.Neighbours, Flops = 3 * Samples, Bytes = 4 * (Samples + 1))]
    public void Distances() => Simd.Run(Width, new PatchDistances(ref *source, samples, starts, ref *target));
}
