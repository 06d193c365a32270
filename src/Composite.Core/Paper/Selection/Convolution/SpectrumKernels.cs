using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static Composite.Core.Paper.Selection.Convolution.Fft;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>Multiplies a spectrum by one or two others, which are either real (half elements) or complex.</summary>
internal readonly unsafe struct SpectrumProduct(
    float* signal,
    float* first,
    float* second,
    bool real,
    int count,
    float* product
) : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        float* x = signal,
            a = first,
            b = second,
            y = product;
        bool isReal = real;
        for (nint at = 0, end = (nint)count * Lanes; at < end; at += Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                nint whole = (2 * at) + lane;
                var value = ComplexLanes<T>.Load(x + whole);
                if (isReal)
                {
                    value *= b == null ? T.Load(in *a, at + lane) : T.Load(in *a, at + lane) * T.Load(in *b, at + lane);
                }
                else
                {
                    value *= ComplexLanes<T>.Load(a + whole);
                    value = b == null ? value : value * ComplexLanes<T>.Load(b + whole);
                }

                value.Store(y + whole);
            }
        }
    }
}

/// <summary>
/// From half the spectra of two real lines x and y, makes the whole spectrum of x + iy, in its slots.
/// </summary>
internal readonly unsafe struct SpectrumJoin(float* left, float* right, int[] slots, float* line) : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        float* xs = left,
            ys = right,
            z = line;
        int[] slot = slots;
        for (int k = 0; 2 * k <= slot.Length; k++, xs += Element, ys += Element)
        {
            float* own = z + ((nint)slot[k] * Element),
                mirror = z + ((nint)slot[k == 0 ? 0 : slot.Length - k] * Element);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                ComplexLanes<T> x = ComplexLanes<T>.Load(xs + lane),
                    y = ComplexLanes<T>.Load(ys + lane);
                new ComplexLanes<T>(x.Re + y.Im, y.Re - x.Im).Store(mirror + lane);
                x.PlusI(y).Store(own + lane);
            }
        }
    }
}

/// <summary>
/// From the spectrum of x + iy, takes twice the spectra of x and y at sixteen frequencies, from a first one on.
/// </summary>
internal readonly unsafe struct SpectrumSplit(float* line, int length, int first, float* left, float* right) : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        for (int row = 0; row < Lanes; row++)
        {
            nint k = Math.Min(first + row, length / 2),
                mirror = k == 0 ? 0 : length - k;
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                var z = ComplexLanes<T>.Load(line + (k * Element) + lane);
                var w = ComplexLanes<T>.Load(line + (mirror * Element) + lane);
                new ComplexLanes<T>(z.Re + w.Re, z.Im - w.Im).Store(left + (row * Element) + lane);
                new ComplexLanes<T>(z.Im + w.Im, w.Re - z.Re).Store(right + (row * Element) + lane);
            }
        }
    }
}

/// <summary>
/// Copies elements to their slots, with a factor on each part. Without one, the imaginary parts are dropped.
/// </summary>
internal readonly unsafe struct SlotCopy(float* source, int[] slots, float real, float imaginary, float* destination)
    : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        float* from = source;
        foreach (int slot in slots)
        {
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T re = T.Load(in *from, lane) * T.Of(real),
                    im = T.Load(in *from, Lanes + lane) * T.Of(imaginary);
                if (imaginary == 0)
                {
                    re.Store(ref *destination, ((nint)slot * Lanes) + lane);
                }
                else
                {
                    new ComplexLanes<T>(re, im).Store(destination + ((nint)slot * Element) + lane);
                }
            }

            from += Element;
        }
    }
}
