using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>A short discrete Fourier transform with the kernel exp(+2πi·jk/Radix), in place.</summary>
internal unsafe interface IButterfly
{
    static abstract int Radix { get; }

    /// <summary>Transforms x[0], x[step], …, each multiplied by its twiddle factor first.</summary>
    static abstract void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle;
}

/// <summary>How a butterfly reads its input q ≥ 1.</summary>
internal unsafe interface ITwiddle
{
    static abstract ComplexLanes<T> Load<T>(float* x, float* factors, int q)
        where T : struct, ILanes<T>;
}

internal readonly unsafe struct Untwiddled : ITwiddle
{
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> Load<T>(float* x, float* factors, int q)
        where T : struct, ILanes<T> => ComplexLanes<T>.Load(x);
}

internal readonly unsafe struct Twiddled : ITwiddle
{
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> Load<T>(float* x, float* factors, int q)
        where T : struct, ILanes<T> =>
        ComplexLanes<T>.Load(x) * new ComplexLanes<T>(T.Of(factors[2 * q]), T.Of(factors[(2 * q) + 1]));
}

internal readonly unsafe struct Radix2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> a = ComplexLanes<T>.Load(x),
            b = TTwiddle.Load<T>(x + step, factors, 1);
        (a + b).Store(x);
        (a - b).Store(x + step);
    }
}

internal readonly unsafe struct Radix3 : IButterfly
{
    private const float Sin120 = 0.8660254037844386f;

    public static int Radix => 3;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> b = TTwiddle.Load<T>(x + step, factors, 1),
            c = TTwiddle.Load<T>(x + (2 * step), factors, 2);
        Transform(ComplexLanes<T>.Load(x), b, c, x, x + step, x + (2 * step));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Transform<T>(
        ComplexLanes<T> a,
        ComplexLanes<T> b,
        ComplexLanes<T> c,
        float* y0,
        float* y1,
        float* y2
    )
        where T : struct, ILanes<T>
    {
        ComplexLanes<T> sum = b + c,
            difference = b - c,
            middle = a.Plus(-0.5f, sum);
        (a + sum).Store(y0);
        middle.PlusI(Sin120, difference).Store(y1);
        middle.PlusI(-Sin120, difference).Store(y2);
    }
}

internal readonly unsafe struct Radix4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> a = ComplexLanes<T>.Load(x),
            c = TTwiddle.Load<T>(x + (2 * step), factors, 2);
        ComplexLanes<T> b = TTwiddle.Load<T>(x + step, factors, 1),
            d = TTwiddle.Load<T>(x + (3 * step), factors, 3);
        Transform(a, b, c, d, x, step);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Transform<T>(
        ComplexLanes<T> a,
        ComplexLanes<T> b,
        ComplexLanes<T> c,
        ComplexLanes<T> d,
        float* y,
        nint step
    )
        where T : struct, ILanes<T>
    {
        ComplexLanes<T> evenSum = a + c,
            evenDifference = a - c,
            oddSum = b + d,
            oddDifference = b - d;
        (evenSum + oddSum).Store(y);
        evenDifference.PlusI(oddDifference).Store(y + step);
        (evenSum - oddSum).Store(y + (2 * step));
        evenDifference.MinusI(oddDifference).Store(y + (3 * step));
    }
}

internal readonly unsafe struct Radix5 : IButterfly
{
    private const float Cos72 = 0.30901699437494745f,
        Sin72 = 0.9510565162951535f;
    private const float Cos144 = -0.8090169943749475f,
        Sin144 = 0.5877852522924731f;

    public static int Radix => 5;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> b = TTwiddle.Load<T>(x + step, factors, 1),
            e = TTwiddle.Load<T>(x + (4 * step), factors, 4);
        ComplexLanes<T> c = TTwiddle.Load<T>(x + (2 * step), factors, 2),
            d = TTwiddle.Load<T>(x + (3 * step), factors, 3);
        ComplexLanes<T> a = ComplexLanes<T>.Load(x),
            sum1 = b + e,
            sum2 = c + d,
            difference1 = b - e,
            difference2 = c - d;
        ComplexLanes<T> even1 = a.Plus(Cos72, sum1).Plus(Cos144, sum2),
            odd1 = difference1.Plus(Sin144 / Sin72, difference2);
        ComplexLanes<T> even2 = a.Plus(Cos144, sum1).Plus(Cos72, sum2),
            odd2 = difference2.Plus(-Sin144 / Sin72, difference1);
        (a + sum1 + sum2).Store(x);
        even1.PlusI(Sin72, odd1).Store(x + step);
        even2.PlusI(-Sin72, odd2).Store(x + (2 * step));
        even2.PlusI(Sin72, odd2).Store(x + (3 * step));
        even1.PlusI(-Sin72, odd1).Store(x + (4 * step));
    }
}

/// <summary>Since 2 and 3 are coprime, no factors are needed between them (Good and Thomas).</summary>
internal readonly unsafe struct Radix6 : IButterfly
{
    public static int Radix => 6;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> a = ComplexLanes<T>.Load(x),
            d = TTwiddle.Load<T>(x + (3 * step), factors, 3);
        ComplexLanes<T> b = TTwiddle.Load<T>(x + step, factors, 1),
            e = TTwiddle.Load<T>(x + (4 * step), factors, 4);
        ComplexLanes<T> c = TTwiddle.Load<T>(x + (2 * step), factors, 2),
            f = TTwiddle.Load<T>(x + (5 * step), factors, 5);
        Radix3.Transform(a + d, c + f, e + b, x, x + (4 * step), x + (2 * step));
        Radix3.Transform(a - d, c - f, e - b, x + (3 * step), x + step, x + (5 * step));
    }
}

internal readonly unsafe struct Radix8 : IButterfly
{
    private const float Sin45 = 0.7071067811865476f;

    public static int Radix => 8;

    [MethodImpl(AggressiveInlining)]
    public static void Apply<T, TTwiddle>(float* x, nint step, float* factors)
        where T : struct, ILanes<T>
        where TTwiddle : ITwiddle
    {
        ComplexLanes<T> a = ComplexLanes<T>.Load(x),
            e = TTwiddle.Load<T>(x + (4 * step), factors, 4);
        ComplexLanes<T> b = TTwiddle.Load<T>(x + step, factors, 1),
            f = TTwiddle.Load<T>(x + (5 * step), factors, 5);
        ComplexLanes<T> c = TTwiddle.Load<T>(x + (2 * step), factors, 2),
            g = TTwiddle.Load<T>(x + (6 * step), factors, 6);
        ComplexLanes<T> d = TTwiddle.Load<T>(x + (3 * step), factors, 3),
            h = TTwiddle.Load<T>(x + (7 * step), factors, 7);
        Radix4.Transform(a + e, b + f, c + g, d + h, x, 2 * step);

        // The odd outputs. Factors of ±1 send additions to the multipliers, which would otherwise be idle.
        ComplexLanes<T> ae = a - e,
            bf = b - f,
            cg = c - g,
            dh = d - h;
        ComplexLanes<T> even1 = ae.PlusI(1, cg),
            even3 = ae.PlusI(-1, cg),
            odd1 = bf.PlusI(dh),
            odd3 = bf.MinusI(dh);
        ComplexLanes<T> turned1 = odd1.PlusI(odd1),
            turned3 = odd3.MinusI(odd3);
        even1.Plus(Sin45, turned1).Store(x + step);
        even3.Plus(-Sin45, turned3).Store(x + (3 * step));
        even1.Plus(-Sin45, turned1).Store(x + (5 * step));
        even3.Plus(Sin45, turned3).Store(x + (7 * step));
    }
}
