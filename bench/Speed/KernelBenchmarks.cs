using BenchmarkDotNet.Attributes;
using Composite.Core.Kernels;

namespace Composite.Benchmarks;

/// <summary>
/// The base of benchmarks that run on one thread, at each vector width that the machine has. To add a kernel, make its
/// arrays in a [GlobalSetup] method, and call it with <see cref="Width"/> from a [Benchmark, Work(…)] method.
/// </summary>
public abstract unsafe class KernelBenchmarks : IDisposable
{
    private const int BitsPerLane = 32;

    public static IEnumerable<int> Widths =>
        Enum.GetValues<VectorWidth>().Where(width => width <= Simd.Widest).Select(width => BitsPerLane * (int)width);

    /// <summary>The vector width. 32 is scalar code.</summary>
    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    private protected VectorWidth Width => (VectorWidth)(Bits / BitsPerLane);

    private protected Workload Work => Workload.Serial with { Width = Width };

    private protected Arena Arena { get; } = new();

    [GlobalCleanup]
    public void Dispose()
    {
        Arena.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Aligned singles that all have one value.</summary>
    private protected float* Filled(int count, float value)
    {
        float* cells = Arena.Allocate(count);
        new Span<float>(cells, count).Fill(value);
        return cells;
    }
}
