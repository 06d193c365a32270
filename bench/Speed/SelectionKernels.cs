using BenchmarkDotNet.Attributes;
using Composite.Core.Kernels;
using Composite.Core.Paper.Selection;
using Composite.Core.Paper.Selection.Convolution;

namespace Composite.Benchmarks;

/// <summary>
/// The kernels of sections 2 and 5, each on one line of a 1024² image with its halo. A line takes 147 kB, so their
/// limit is the bandwidth of the second-level cache.
/// </summary>
public unsafe class SelectionKernels : KernelBenchmarks
{
    private const int Length = 1152;
    private const int Cells = Length * Fft.Element;

    private readonly Fft fft = new(Length);
    private readonly int[] interiorRows = new int[Length];
    private float* line;
    private float* source;
    private float* filter;
    private Contender first;
    private Contender second;

    [GlobalSetup]
    public void Setup()
    {
        // The transform is unscaled, so only zeros can pass through it again and again.
        line = Filled(Cells, 0);
        source = Filled(Cells + Fft.Element, 1);
        filter = Filled(Cells, 1);
        first = new(Filled(Cells, 2), Filled(Cells, 0), filter);
        second = new(Filled(Cells, 3), Filled(Cells, 0), filter);
    }

    [Benchmark, Work(Cells, Flops = 1.5, Bytes = 12)]
    public void Product() =>
        Simd.Run(Width, new SpectrumProduct(source, filter, filter + (Cells / 2), true, Length, line));

    /// <summary>
    /// Four passes, and by convention 5·log₂ n operations for each complex value, which holds two cells.
    /// </summary>
    [Benchmark, Work(Cells, Flops = 25.4, Bytes = 32)]
    public void Transform() => fft.Transform(Width, line);

    [Benchmark, Work(Cells, Bytes = 8)]
    public void Transpose()
    {
        for (int at = 0; at < Cells; at += Fft.Lanes * Fft.Element)
        {
            Fft.Transpose(Width, source + at, line + at);
        }
    }

    [Benchmark, Work(Cells, Flops = 1, Bytes = 8)]
    public void Join() => Simd.Run(Width, new SpectrumJoin(source, source + (Cells / 2), fft.Slots, line));

    [Benchmark, Work(Cells, Flops = 15, Bytes = 28)]
    public void Compare() => Strip.For(Width, interiorRows, new ComparePair(source, filter, first, 1, second, 1));
}
