using System.Diagnostics;

namespace Composite.Core;

/// <summary>The risk (2), E‖estimate − truth‖∞^p, as a mean over independent runs.</summary>
public sealed record RiskEstimate
{
    internal RiskEstimate(IReadOnlyList<double> losses, double power)
    {
        (Mean, Power, Runs) = (losses.Average(), power, losses.Count);
        StandardError =
            losses.Aggregate(0.0, (norm, loss) => double.Hypot(norm, loss - Mean)) / Math.Sqrt(Runs * (Runs - 1.0));
    }

    /// <summary>The mean of the p-th power of the sup error.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Mean { get; }

    /// <summary>The standard error of <see cref="Mean"/>.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double StandardError { get; }

    /// <summary>The power p.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Power { get; }

    /// <summary>The number of runs.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Runs { get; }

    /// <summary>The p-th root of <see cref="Mean"/>: in the data's units, and comparable with the rate (5).</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Root => Math.Pow(Mean, 1 / Power);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Risk {Mean:G4} ± {StandardError:G2} (p = {Power}, {Runs} runs)");
}
