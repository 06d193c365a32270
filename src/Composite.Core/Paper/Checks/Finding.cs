using System.Diagnostics;
using static System.FormattableString;

namespace Composite.Core;

/// <summary>A claim, the value that was measured for it, and the range in which the claim holds.</summary>
/// <param name="Claim">What is claimed, and what is measured.</param>
/// <param name="Measured">The value found.</param>
/// <param name="Least">The least value that upholds the claim, or −∞.</param>
/// <param name="Most">The greatest value that upholds the claim, or ∞.</param>
public sealed record Finding(
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] string Claim,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Measured,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Least,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Most
)
{
    /// <summary>The verdict. A measurement that is NaN fails.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public bool Holds => Least <= Measured && Measured <= Most;

    /// <summary>The range in which the claim holds, as text.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public string Limit =>
        double.IsInfinity(Least) ? Invariant($"≤ {Most:G3}")
        : double.IsInfinity(Most) ? Invariant($"≥ {Least:G3}")
        : Invariant($"{Least:G3} to {Most:G3}");

    /// <summary>The finding of a claim that a value is at most a limit.</summary>
    public static Finding AtMost(string claim, double measured, double most) =>
        new(claim, measured, double.NegativeInfinity, most);

    /// <summary>The finding of a claim that a value is at least a limit.</summary>
    public static Finding AtLeast(string claim, double measured, double least) =>
        new(claim, measured, least, double.PositiveInfinity);

    /// <summary>The verdict, the claim, the measured value and its limit.</summary>
    public override string ToString() => Invariant($"{(Holds ? "holds" : "FAILS")}  {Claim}: {Measured:G3} ({Limit})");
}
