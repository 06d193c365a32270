using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>The inputs of an <see cref="Fft"/>, in their slots.</summary>
internal unsafe interface ILineSource
{
    /// <summary>Writes some elements of the line, from a first one on.</summary>
    void Fill(VectorWidth width, int first, int count, float* elements);
}

/// <summary>
/// Sixteen unscaled Fourier transforms side by side, with the kernel exp(+2πi·jk/n), in place. Each lane is a
/// transform of its own, so no butterfly moves anything between lanes. Input j is expected at <see cref="Slots"/>[j].
/// </summary>
internal sealed unsafe class Fft
{
    public const int Lanes = 16;

    /// <summary>The singles in one element of a line: the real parts of all lanes, then the imaginary parts.</summary>
    public const int Element = 2 * Lanes;

    /// <summary>The elements that stay in the first-level cache between passes: 24 kB.</summary>
    private const int CachedElements = 192;

    /// <summary>What is done around a transform costs about as much as this many passes.</summary>
    private const int OverheadPasses = 8;

    private readonly Pass[] passes;

    /// <summary>Plans for a length without prime factors above 5.</summary>
    public Fft(int length)
    {
        Length = length;
        Slots = new int[length];
        var radices = Radices(length)
            ?? throw new ArgumentException($"{length} has a prime factor above 5.", nameof(length));
        passes = new Pass[radices.Count];
        for (int index = 0, span = 1; index < passes.Length; span *= radices[index++])
        {
            int radix = radices[index];
            var factors = new float[2 * radix * span];
            for (int j = span - 1; j >= 0; j--)
            {
                for (int q = radix - 1; q >= 0; q--)
                {
                    int at = (j * radix) + q;
                    var (sin, cos) = double.SinCosPi(2.0 * j * q / (radix * span));
                    (factors[2 * at], factors[(2 * at) + 1]) = ((float)cos, (float)sin);
                    Slots[at] = (q * span) + Slots[j];
                }
            }

            passes[index] = new(radix, span, factors);
        }
    }

    public int Length { get; }

    /// <summary>The digit-reversed place of each input. Outputs come in their natural order.</summary>
    public int[] Slots { get; }

    /// <summary>The length, from a least one on, that takes the least time.</summary>
    public static int FastLength(int least)
    {
        int best = 0;
        long bestCost = long.MaxValue;
        for (int length = least; best == 0 || length <= least + (least / 8); length++)
        {
            if (
                Radices(length) is { } radices
                && (long)length * (radices.Count + OverheadPasses) is var cost
                && cost < bestCost
            )
            {
                (best, bestCost) = (length, cost);
            }
        }

        return best;
    }

    /// <summary>Swaps the roles of element and lane in sixteen consecutive elements, in both parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(VectorWidth width, float* source, float* destination)
    {
        Transposition.Apply(width, source, Element, destination, Element);
        Transposition.Apply(width, source + Lanes, Element, destination + Lanes, Element);
    }

    /// <summary>Transforms a line in which each input is a run of elements, for as many transforms again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Transform(VectorWidth width, float* line, int run = 1) =>
        Transform(width, line, run, passes.Length, default(InPlace), 0);

    /// <summary>The same for inputs that are made a stretch at a time, and used while they are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Transform<TSource>(VectorWidth width, float* line, int run, in TSource source)
        where TSource : struct, ILineSource => Transform(width, line, run, passes.Length, in source, 0);

    private static List<int>? Radices(int length)
    {
        int twos = int.TrailingZeroCount(length),
            threes = 0,
            fives = 0,
            rest = length >> twos;
        for (; rest % 3 == 0; rest /= 3)
        {
            threes++;
        }

        for (; rest % 5 == 0; rest /= 5)
        {
            fives++;
        }

        if (rest != 1)
        {
            return null;
        }

        List<int> radices = [];
        int sixes = Math.Min(threes, twos % 3),
            left = (twos % 3) - sixes;
        bool twoFours = left == 1 && twos > 3;
        Add(8, (twos / 3) - (twoFours ? 1 : 0));
        Add(6, sixes);
        Add(5, fives);
        Add(4, twoFours ? 2 : left / 2);
        Add(3, threes - sixes);
        Add(2, twoFours ? 0 : left % 2);

        // The last pass reaches beyond the first-level cache, so it should do the most for each load.
        if (radices.Count > 2)
        {
            radices.Add(radices[1]);
            radices.RemoveAt(1);
        }

        return radices;

        void Add(int radix, int times)
        {
            for (int i = 0; i < times; i++)
            {
                radices.Add(radix);
            }
        }
    }

    /// <summary>The first passes on their stretch of a line: depth first, until a stretch fits the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<TSource>(VectorWidth width, float* line, int run, int count, in TSource source, int first)
        where TSource : struct, ILineSource
    {
        int length = count == 0 ? 1 : passes[count - 1].Radix * passes[count - 1].Span,
            done = 0;
        if (count > 0 && length * run > CachedElements)
        {
            done = count - 1;
            for (int at = 0; at < length * run; at += passes[done].Span * run)
            {
                Transform(width, line + ((nint)at * Element), run, done, in source, first + at);
            }
        }
        else
        {
            source.Fill(width, first, length * run, line);
        }

        for (; done < count; done++)
        {
            Simd.Run(width, new PassKernel(passes[done], line, length, run));
        }
    }

    private readonly struct InPlace : ILineSource
    {
        public void Fill(VectorWidth width, int first, int count, float* elements) { }
    }

    /// <summary>One stage of decimation in time, which joins Radix transforms of the length Span.</summary>
    private sealed record Pass(int Radix, int Span, float[] Factors);

    private readonly struct PassKernel(Pass pass, float* line, int length, int run) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            switch (pass.Radix)
            {
                case 2:
                    Run<T, Radix2>();
                    break;
                case 3:
                    Run<T, Radix3>();
                    break;
                case 4:
                    Run<T, Radix4>();
                    break;
                case 5:
                    Run<T, Radix5>();
                    break;
                case 6:
                    Run<T, Radix6>();
                    break;
                default:
                    Run<T, Radix8>();
                    break;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void Loop<T, TButterfly, TTwiddle>(float* x, float* end, nint input, nint step, float* factors)
            where T : struct, ILanes<T>
            where TButterfly : IButterfly
            where TTwiddle : ITwiddle
        {
            for (; x < end; x += (TButterfly.Radix - 1) * step)
            {
                float* next = x + input,
                    groupEnd = x + step,
                    own = factors;
                for (; x < groupEnd; x += Element)
                {
                    if (x == next)
                    {
                        next += input;
                        own += 2 * TButterfly.Radix;
                    }

                    for (int lane = 0; lane < Lanes; lane += T.Count)
                    {
                        TButterfly.Apply<T, TTwiddle>(x + lane, step, own);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Run<T, TButterfly>()
            where T : struct, ILanes<T>
            where TButterfly : IButterfly
        {
            nint input = (nint)run * Element;
            fixed (float* factors = pass.Factors)
            {
                if (pass.Span == 1)
                {
                    Loop<T, TButterfly, Untwiddled>(line, line + (length * input), input, input, factors);
                }
                else
                {
                    Loop<T, TButterfly, Twiddled>(line, line + (length * input), input, pass.Span * input, factors);
                }
            }
        }
    }
}
