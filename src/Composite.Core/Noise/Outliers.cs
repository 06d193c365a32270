using System.Diagnostics;

namespace Composite.Core;

/// <summary>
/// Single cells that are far off, and too frequent to be signal: heavy tails, spikes, salt and pepper. A fit draws each
/// to the median of its neighbours.
/// </summary>
public sealed record Outliers
{
    /// <summary>Describes them. A fit needs neither number; a simulation needs both.</summary>
    /// <param name="share">The share of the cells, from 0 to 1.</param>
    /// <param name="height">The root mean square of their errors, in units of σ.</param>
    public Outliers(double share, double height)
    {
        Require.That(share is >= 0 and <= 1, nameof(share), "from 0 to 1", share);
        (Share, Height) = (share, Require.Positive(height));
    }

    /// <summary>The share of the cells.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Share { get; }

    /// <summary>The root mean square of their errors, in units of σ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Height { get; }

    /// <summary>The share.</summary>
    public override string ToString() => FormattableString.Invariant($"outliers in {100 * Share:0.0#}% of the cells");
}
