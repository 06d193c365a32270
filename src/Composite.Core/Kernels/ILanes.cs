namespace Composite.Core.Kernels;

/// <summary>
/// A vector of singles, so that a loop is written once for every width. Loads and stores are unchecked.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Of(float value);

    static abstract TSelf Load(ref readonly float source, nint index);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a·b, fused where the hardware can.</summary>
    static abstract TSelf MultiplySubtract(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Exp(TSelf a);

    static abstract TSelf Floor(TSelf a);

    /// <summary>a·2ⁿ for a whole n, where a and the result are normal numbers.</summary>
    static abstract TSelf ScaleB(TSelf a, TSelf n);

    /// <summary>The lesser; unspecified for NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>The greater; unspecified for NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>Per lane, a &lt; b ? then : otherwise.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>Whether a &lt; b in some lane.</summary>
    static abstract bool AnyLess(TSelf a, TSelf b);

    /// <summary>The lanes moved up by one, with the last lane of the vector before as the first.</summary>
    static abstract TSelf Delay(TSelf before, TSelf a);

    void Store(ref float destination, nint index);

    float Sum();
}
