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
    private const int Members = 16,
        Runs = 64,
        Samples = 32;

    private readonly Lattice image = new([2, Cells], [1, 1]),
        volume = new([2, Cells / 128, 128], [1, 1, 1]);
    private readonly float[] taps = [.. Enumerable.Repeat(1f / Taps, Taps)];
    private readonly int[] samples =
    [
        .. Enumerable.Range(0, Samples).Select(k => (k / 4 * (Row + 16)) + (2 * (k % 4))),
    ];
    private readonly int[] starts = [.. Enumerable.Range(0, Runs).Select(k => (k / 2 * (Row + 16)) + (16 * (k % 2)))];
    private float* source;
    private float* normals;
    private float* flux;
    private float* target;

    [GlobalSetup]
    public void Setup()
    {
        source = Filled(4 * Stride, 1);
        normals = Filled(3 * Stride, 0.5f);
        flux = Filled(5 * Stride, 0) + Row;
        target = Filled(2 * Stride, 1);
    }

    /// <summary>Along the rows, where the loads are not aligned.</summary>
    [Benchmark, Work(Cells, Flops = 2 * Taps, Bytes = 4 * (Taps + 1))]
    public void Filter() => Simd.Run(Width, new WeightedSum(ref *source, 1, taps, new Span<float>(target, Cells)));

    [Benchmark, Work(Cells, Flops = 11, Bytes = 32)]
    public void ImageFlux() =>
        Simd.For(Width, Cells, new PlaneFlux(image, ref *source, ref *normals, ref normals[Stride], ref *flux, Stride));

    [Benchmark, Work(Cells, Flops = 42, Bytes = 60)]
    public void VolumeFlux() =>
        Simd.For(
            Width,
            Cells,
            new VolumeFlux(
                volume,
                ref *source,
                ref *normals,
                ref normals[Stride],
                ref normals[2 * Stride],
                ref *flux,
                Stride
            )
        );

    [Benchmark, Work(Cells, Flops = 6, Bytes = 36)]
    public void Wave() =>
        Simd.For(
            Width,
            Cells,
            new WaveStep(ref *flux, Stride, 0, false, ref *source, ref flux[2 * Stride], ref *target)
        );

    /// <summary>A cell is one coefficient of a group of blocks.</summary>
    [Benchmark, Work(Members * PatchBasis.Size, Flops = 2 * PatchBasis.Size)]
    public void Cosines() =>
        Simd.Run(
            Width,
            new MatrixProduct(
                new Span<float>(source, Members * PatchBasis.Size),
                new Span<float>(normals, PatchBasis.Size * PatchBasis.Size),
                new Span<float>(target, Members * PatchBasis.Size),
                PatchBasis.Size
            )
        );

    /// <summary>A cell is one pair of blocks.</summary>
    [Benchmark, Work(Runs * PatchDistances.Neighbours, Flops = 3 * Samples, Bytes = 4 * Samples)]
    public void Distances() =>
        Simd.Run(
            Width,
            new PatchDistances(ref *source, samples, starts, new Span<float>(target, Runs * PatchDistances.Neighbours))
        );
}
