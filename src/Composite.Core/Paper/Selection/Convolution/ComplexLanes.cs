using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>
/// A vector of complex numbers. In memory, the imaginary parts lie <see cref="Fft.Lanes"/> further on.
/// </summary>
internal readonly unsafe struct ComplexLanes<T>
    where T : struct, ILanes<T>
{
    public readonly T Re;
    public readonly T Im;

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes(T re, T im)
    {
        Re = re;
        Im = im;
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, T b) => new(a.Re * b, a.Im * b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> Load(float* source) => new(T.Load(in *source, 0), T.Load(in *source, Fft.Lanes));

    /// <summary>this + factor·other.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<T> Plus(float factor, ComplexLanes<T> other) =>
        new(T.MultiplyAdd(other.Re, T.Of(factor), Re), T.MultiplyAdd(other.Im, T.Of(factor), Im));

    /// <summary>this + i·factor·other.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<T> PlusI(float factor, ComplexLanes<T> other) =>
        new(T.MultiplySubtract(other.Im, T.Of(factor), Re), T.MultiplyAdd(other.Re, T.Of(factor), Im));

    /// <summary>this + i·other.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<T> PlusI(ComplexLanes<T> other) => new(Re - other.Im, Im + other.Re);

    /// <summary>this − i·other.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<T> MinusI(ComplexLanes<T> other) => new(Re + other.Im, Im - other.Re);

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination)
    {
        Re.Store(ref *destination, 0);
        Im.Store(ref *destination, Fft.Lanes);
    }
}
