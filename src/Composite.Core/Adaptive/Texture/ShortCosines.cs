using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Composite.Core.Adaptive.Texture;

/// <summary>An orthonormal transform of a few cells that lie a step apart, in place. Each lane has its own.</summary>
internal unsafe interface IShortTransform
{
    static abstract int Side { get; }

    static abstract void Apply<T>(float* x, nint step)
        where T : struct, ILanes<T>;
}

/// <summary>A transform along every axis of a patch, for sixteen patches whose equal cells lie side by side.</summary>
internal readonly unsafe struct AlongEveryAxis<TTransform>(float* cells) : IKernel
    where TTransform : IShortTransform
{
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        const int Count = PatchBasis.Size * Transposition.Side;
        for (nint step = Transposition.Side; step < Count; step *= TTransform.Side)
        {
            for (float* x = cells, end = x + Count; x < end; x += (TTransform.Side - 1) * step)
            {
                for (float* next = x + step; x < next; x += T.Count)
                {
                    TTransform.Apply<T>(x, step);
                }
            }
        }
    }
}

/// <summary>The cosine transform of four cells, from their sums and differences about the middle.</summary>
internal readonly unsafe struct Cosines4 : IShortTransform
{
    // cos(kπ/8)/√2.
    public const float C1 = 0.6532814824381883f,
        C2 = 0.5f,
        C3 = 0.2705980500730985f;

    public static int Side => 4;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T>(float* x, nint step)
        where T : struct, ILanes<T> =>
        Store(
            T.Load(in *x, 0),
            T.Load(in *x, step),
            T.Load(in *x, 2 * step),
            T.Load(in *x, 3 * step),
            1,
            x,
            step
        );

    /// <summary>Stores the transform of four values, times a gain.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T a, T b, T c, T d, float gain, float* y, nint step)
        where T : struct, ILanes<T>
    {
        T outer = (a + d) * T.Of(gain * C2),
            inner = (b + c) * T.Of(gain * C2),
            far = a - d,
            near = b - c;
        (outer + inner).Store(ref *y, 0);
        T.MultiplyAdd(far, T.Of(gain * C1), near * T.Of(gain * C3)).Store(ref *y, step);
        (outer - inner).Store(ref *y, 2 * step);
        T.MultiplyAdd(far, T.Of(gain * C3), near * T.Of(gain * -C1)).Store(ref *y, 3 * step);
    }
}

internal readonly unsafe struct InverseCosines4 : IShortTransform
{
    public static int Side => 4;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T>(float* x, nint step)
        where T : struct, ILanes<T>
    {
        Load(x, step, 1, out T a, out T b, out T c, out T d);
        a.Store(ref *x, 0);
        b.Store(ref *x, step);
        c.Store(ref *x, 2 * step);
        d.Store(ref *x, 3 * step);
    }

    /// <summary>The four values that have these coefficients, times a gain.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Load<T>(float* y, nint step, float gain, out T a, out T b, out T c, out T d)
        where T : struct, ILanes<T>
    {
        T y0 = T.Load(in *y, 0) * T.Of(gain * Cosines4.C2),
            y1 = T.Load(in *y, step),
            y2 = T.Load(in *y, 2 * step) * T.Of(gain * Cosines4.C2),
            y3 = T.Load(in *y, 3 * step);
        T outer = y0 + y2,
            inner = y0 - y2,
            far = T.MultiplyAdd(y1, T.Of(gain * Cosines4.C1), y3 * T.Of(gain * Cosines4.C3)),
            near = T.MultiplyAdd(y1, T.Of(gain * Cosines4.C3), y3 * T.Of(gain * -Cosines4.C1));
        a = outer + far;
        b = inner + near;
        c = inner - near;
        d = outer - far;
    }
}

/// <summary>The cosine transform of eight cells. Its even coefficients are those of four sums.</summary>
internal readonly unsafe struct Cosines8 : IShortTransform
{
    public const float EvenGain = 0.7071067811865476f;

    // cos(kπ/16)/2.
    private const float C1 = 0.4903926402016152f,
        C3 = 0.4157348061512726f,
        C5 = 0.2777851165098011f,
        C7 = 0.0975451610080641f;

    public static int Side => 8;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T>(float* x, nint step)
        where T : struct, ILanes<T>
    {
        Fold(x, 0, 7 * step, out T s0, out T d0);
        Fold(x, step, 6 * step, out T s1, out T d1);
        Fold(x, 2 * step, 5 * step, out T s2, out T d2);
        Fold(x, 3 * step, 4 * step, out T s3, out T d3);
        Cosines4.Store(s0, s1, s2, s3, EvenGain, x, 2 * step);
        Odd(d0, d1, d2, d3, out T y1, out T y3, out T y5, out T y7);
        y1.Store(ref *x, step);
        y3.Store(ref *x, 3 * step);
        y5.Store(ref *x, 5 * step);
        y7.Store(ref *x, 7 * step);
    }

    /// <summary>From the differences to the odd coefficients, and back: the matrix is symmetric.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Odd<T>(T a, T b, T c, T d, out T y0, out T y1, out T y2, out T y3)
        where T : struct, ILanes<T>
    {
        y0 = T.MultiplyAdd(a, T.Of(C1), T.MultiplyAdd(b, T.Of(C3), T.MultiplyAdd(c, T.Of(C5), d * T.Of(C7))));
        y1 = T.MultiplyAdd(a, T.Of(C3), T.MultiplyAdd(b, T.Of(-C7), T.MultiplyAdd(c, T.Of(-C1), d * T.Of(-C5))));
        y2 = T.MultiplyAdd(a, T.Of(C5), T.MultiplyAdd(b, T.Of(-C1), T.MultiplyAdd(c, T.Of(C7), d * T.Of(C3))));
        y3 = T.MultiplyAdd(a, T.Of(C7), T.MultiplyAdd(b, T.Of(-C5), T.MultiplyAdd(c, T.Of(C3), d * T.Of(-C1))));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Fold<T>(float* x, nint first, nint last, out T sum, out T difference)
        where T : struct, ILanes<T>
    {
        T a = T.Load(in *x, first),
            b = T.Load(in *x, last);
        sum = a + b;
        difference = a - b;
    }
}

internal readonly unsafe struct InverseCosines8 : IShortTransform
{
    public static int Side => 8;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T>(float* x, nint step)
        where T : struct, ILanes<T>
    {
        T y1 = T.Load(in *x, step),
            y3 = T.Load(in *x, 3 * step),
            y5 = T.Load(in *x, 5 * step),
            y7 = T.Load(in *x, 7 * step);
        Cosines8.Odd(y1, y3, y5, y7, out T d0, out T d1, out T d2, out T d3);
        InverseCosines4.Load(x, 2 * step, Cosines8.EvenGain, out T s0, out T s1, out T s2, out T s3);
        Unfold(s0, d0, x, 0, 7 * step);
        Unfold(s1, d1, x, step, 6 * step);
        Unfold(s2, d2, x, 2 * step, 5 * step);
        Unfold(s3, d3, x, 3 * step, 4 * step);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Unfold<T>(T even, T odd, float* x, nint first, nint last)
        where T : struct, ILanes<T>
    {
        (even + odd).Store(ref *x, first);
        (even - odd).Store(ref *x, last);
    }
}
