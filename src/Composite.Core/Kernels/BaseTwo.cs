using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Powers and logarithms of two in a dozen operations, for weights that need five digits. The runtime's own take five
/// times as long, for the last bit and the special values.
/// </summary>
internal static class BaseTwo
{
    /// <summary>The binary logarithm of e.</summary>
    public const double PerNat = 1.4426950408889634;

    /// <summary>Lower exponents count as this one, which keeps products clear of the slow subnormal numbers.</summary>
    public const float LeastExponent = -60;

    private const float Ln2 = (float)(1 / PerNat);

    /// <summary>A single of this size has no fraction, so adding it rounds.</summary>
    private const float NoFraction = 3 << 22;

    /// <summary>The nearest whole number, for sizes below 2²².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Round<T>(T x)
        where T : struct, ILanes<T> => x + T.Of(NoFraction) - T.Of(NoFraction);

    /// <summary>2ˣ for x up to 127, within 4·10⁻⁶ of itself, by Taylor's series about the nearest whole x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Power<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(x, T.Of(LeastExponent));
        T whole = Round(x),
            rest = x - whole;
        T sum = T.MultiplyAdd(rest, T.Of(Ln2 * Ln2 * Ln2 * Ln2 * Ln2 / 120), T.Of(Ln2 * Ln2 * Ln2 * Ln2 / 24));
        sum = T.MultiplyAdd(rest, sum, T.Of(Ln2 * Ln2 * Ln2 / 6));
        sum = T.MultiplyAdd(rest, sum, T.Of(Ln2 * Ln2 / 2));
        sum = T.MultiplyAdd(rest, sum, T.Of(Ln2));
        return T.MultiplyAdd(rest, sum, T.Of(1)) * T.PowerOfTwo(whole);
    }

    /// <summary>log₂ x for x from 1 to 4, within 2·10⁻⁶, by the series of artanh (x − 2)/(x + 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Logarithm<T>(T x)
        where T : struct, ILanes<T>
    {
        T ratio = (x - T.Of(2)) / (x + T.Of(2)),
            square = ratio * ratio;
        T sum = T.MultiplyAdd(square, T.Of(2 / Ln2 / 9), T.Of(2 / Ln2 / 7));
        sum = T.MultiplyAdd(square, sum, T.Of(2 / Ln2 / 5));
        sum = T.MultiplyAdd(square, sum, T.Of(2 / Ln2 / 3));
        return T.MultiplyAdd(ratio, T.MultiplyAdd(square, sum, T.Of(2 / Ln2)), T.Of(1));
    }
}
