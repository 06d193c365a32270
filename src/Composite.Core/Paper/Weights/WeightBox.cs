using System.Diagnostics;

namespace Composite.Core;

/// <summary>
/// A piece Π(i,j) of a weight, with its mirror images: the points y, in the weight's own frame, with
/// AlongFrom ≤ |y₁| &lt; AlongTo and AcrossFrom ≤ |y_k| &lt; AcrossTo for every k ≥ 2.
/// </summary>
/// <param name="AlongFrom">u_{i−1}.</param>
/// <param name="AlongTo">u_i.</param>
/// <param name="AcrossFrom">v_{j+1}.</param>
/// <param name="AcrossTo">v_j.</param>
/// <param name="Sign">1 or −1, which is also the weight's integral over the piece.</param>
/// <param name="Height">The weight's value on the piece, sign included: ±2^−d/μ.</param>
public sealed record WeightBox(
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double AlongFrom,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double AlongTo,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double AcrossFrom,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double AcrossTo,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] int Sign,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Height
)
{
    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Height:G4} from {AlongFrom:G4} to {AlongTo:G4} along, {AcrossFrom:G4} to {AcrossTo:G4} across"
        );
}
