using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>destination[i] = Σ taps[k] · source[i + k · stride], which is a filter along any one axis.</summary>
internal readonly ref struct WeightedSum(
    ref float source,
    int stride,
    ReadOnlySpan<float> taps,
    Span<float> destination
) : IKernel
{
    private readonly ref float source = ref source;
    private readonly ReadOnlySpan<float> taps = taps;
    private readonly Span<float> destination = destination;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>
    {
        ReadOnlySpan<float> weights = taps;
        ref float origin = ref source,
            target = ref destination[0];
        nint count = destination.Length,
            lanes = TLanes.Count,
            step = stride,
            i = 0;
        if (count < lanes)
        {
            Run<Lanes1>();
            return;
        }

        // Eight sums at once hide the latency of each, and keep two multipliers busy.
        for (; i <= count - (8 * lanes); i += 8 * lanes)
        {
            TLanes a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            nint at = i;
            foreach (float tap in weights)
            {
                TLanes weight = TLanes.Of(tap);
                ref float cell = ref Unsafe.Add(ref origin, at);
                at += step;
                a = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 0), a);
                b = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, TLanes.Count), b);
                c = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 2 * TLanes.Count), c);
                d = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 3 * TLanes.Count), d);
                e = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 4 * TLanes.Count), e);
                f = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 5 * TLanes.Count), f);
                g = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 6 * TLanes.Count), g);
                h = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 7 * TLanes.Count), h);
            }

            Store(a, b, c, d, ref Unsafe.Add(ref target, i));
            Store(e, f, g, h, ref Unsafe.Add(ref target, i + (4 * lanes)));
        }

        for (; i <= count - (4 * lanes); i += 4 * lanes)
        {
            TLanes a = default,
                b = default,
                c = default,
                d = default;
            nint at = i;
            foreach (float tap in weights)
            {
                TLanes weight = TLanes.Of(tap);
                ref float cell = ref Unsafe.Add(ref origin, at);
                at += step;
                a = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 0), a);
                b = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, TLanes.Count), b);
                c = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 2 * TLanes.Count), c);
                d = TLanes.MultiplyAdd(weight, TLanes.Load(in cell, 3 * TLanes.Count), d);
            }

            Store(a, b, c, d, ref Unsafe.Add(ref target, i));
        }

        for (; i < count; i += lanes)
        {
            // The last vector overlaps the one before it.
            nint start = Math.Min(i, count - lanes),
                at = start;
            TLanes sum = default;
            foreach (float tap in weights)
            {
                sum = TLanes.MultiplyAdd(TLanes.Of(tap), TLanes.Load(in origin, at), sum);
                at += step;
            }

            sum.Store(ref target, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TLanes>(TLanes a, TLanes b, TLanes c, TLanes d, ref float target)
        where TLanes : struct, ILanes<TLanes>
    {
        a.Store(ref target, 0);
        b.Store(ref target, TLanes.Count);
        c.Store(ref target, 2 * TLanes.Count);
        d.Store(ref target, 3 * TLanes.Count);
    }
}
