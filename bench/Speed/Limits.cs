using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using Composite.Core.Kernels;

namespace Composite.Benchmarks;

/// <summary>
/// What one core of this machine can do at most: arithmetic in registers, and updates in place at four sizes.
/// </summary>
public unsafe class Limits : KernelBenchmarks
{
    private const int SinglesPerKilobyte = 256;
    private const int Largest = 256 * 1024 * SinglesPerKilobyte;

    /// <summary>
    /// The multiply-adds in one call: on twelve independent sums, which is enough to hide their latency.
    /// </summary>
    private const int Operations = 12 << 16;

    private float* cells;

    [GlobalSetup]
    public void Setup() => cells = Filled(Largest, 1);

    [Benchmark, Work(Operations, Flops = 2)]
    public void MultiplyAdd() => Simd.Run(Width, new Sums(cells));

    [Benchmark, Work(16 * SinglesPerKilobyte, Bytes = 8)]
    public void Update16Kilobytes() => Simd.Run(Width, new Update(cells, 16 * SinglesPerKilobyte));

    [Benchmark, Work(256 * SinglesPerKilobyte, Bytes = 8)]
    public void Update256Kilobytes() => Simd.Run(Width, new Update(cells, 256 * SinglesPerKilobyte));

    [Benchmark, Work(8 * 1024 * SinglesPerKilobyte, Bytes = 8)]
    public void Update8Megabytes() => Simd.Run(Width, new Update(cells, 8 * 1024 * SinglesPerKilobyte));

    [Benchmark, Work(Largest, Bytes = 8)]
    public void Update256Megabytes() => Simd.Run(Width, new Update(cells, Largest));

    private readonly struct Sums(float* cells) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            T x = T.Of(0.5f),
                a = T.Of(1),
                b = T.Of(2),
                c = T.Of(3),
                d = T.Of(4),
                e = T.Of(5),
                f = T.Of(6);
            T g = T.Of(7),
                h = T.Of(8),
                i = T.Of(9),
                j = T.Of(10),
                k = T.Of(11),
                l = T.Of(12);
            for (int done = 0; done < Operations; done += 12 * T.Count)
            {
                (a, b, c) = (T.MultiplyAdd(a, x, x), T.MultiplyAdd(b, x, x), T.MultiplyAdd(c, x, x));
                (d, e, f) = (T.MultiplyAdd(d, x, x), T.MultiplyAdd(e, x, x), T.MultiplyAdd(f, x, x));
                (g, h, i) = (T.MultiplyAdd(g, x, x), T.MultiplyAdd(h, x, x), T.MultiplyAdd(i, x, x));
                (j, k, l) = (T.MultiplyAdd(j, x, x), T.MultiplyAdd(k, x, x), T.MultiplyAdd(l, x, x));
            }

            (a + b + c + d + e + f + g + h + i + j + k + l).Store(ref *cells, 0);
        }
    }

    private readonly struct Update(float* cells, int count) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (float* x = cells, end = x + count; x < end; x += 4 * T.Count)
            {
                T.Abs(T.Load(in *x, 0)).Store(ref *x, 0);
                T.Abs(T.Load(in *x, T.Count)).Store(ref *x, T.Count);
                T.Abs(T.Load(in *x, 2 * T.Count)).Store(ref *x, 2 * T.Count);
                T.Abs(T.Load(in *x, 3 * T.Count)).Store(ref *x, 3 * T.Count);
            }
        }
    }
}
