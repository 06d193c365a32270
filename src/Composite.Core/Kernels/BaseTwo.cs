using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>
/// Powers and logarithms of two in ten operations, for weights that need four digits. The runtime's own take several
/// times as long, for the last bit and the special values.
/// </summary>
internal static class BaseTwo
{
    /// <summary>The binary logarithm of e.</summary>
    public const double PerNat = 1.4426950408889634;

    /// <summary>Lower exponents count as this one, which keeps products clear of the slow subnormal numbers.</summary>
    public const float LeastExponent = -60;

    /// <summary>The cubic through both ends of 2ˣ on [0, 1] that has the least relative error.</summary>
    private const float Linear = 0.69542435f,
        Square = 0.22630769f,
        Cube = 1 - Linear - Square;

    /// <summary>2ˣ for x below 128. It is continuous, and within 1.1·10⁻⁴ of itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Power<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(x, T.Of(LeastExponent));
        T whole = T.Floor(x),
            rest = x - whole,
            slope = T.MultiplyAdd(rest, T.MultiplyAdd(rest, T.Of(Cube), T.Of(Square)), T.Of(Linear));
        return T.ScaleB(T.MultiplyAdd(rest, slope, T.Of(1)), whole);
    }

    /// <summary>log₂ x for x from 1 to 4, within 2.1·10⁻⁴, by the series of artanh (x − 2)/(x + 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Logarithm<T>(T x)
        where T : struct, ILanes<T>
    {
        const float Twice = (float)(2 * PerNat);
        T ratio = (x - T.Of(2)) / (x + T.Of(2)),
            square = ratio * ratio,
            sum = T.MultiplyAdd(square, T.MultiplyAdd(square, T.Of(Twice / 5), T.Of(Twice / 3)), T.Of(Twice));
        return T.MultiplyAdd(ratio, sum, T.Of(1));
    }
}
