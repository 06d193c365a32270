using System.Collections.Immutable;
using System.Diagnostics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Composite.Core;

/// <summary>
/// The least-squares slope of ln risk^(1/p) on ln(ε·√ln(1/ε)), to set beside the exponent of the rate (5).
/// Its 95% interval is the wider of what the scatter about the line and the Monte-Carlo errors give. It says nothing
/// of whether these noise levels are small enough to show the limit.
/// </summary>
public sealed record RateFit
{
    /// <summary>The upper quantile of a two-sided 95% interval.</summary>
    private const double Quantile = 0.975;

    internal RateFit(ImmutableArray<double> epsilons, ImmutableArray<RiskEstimate> risks)
    {
        (Epsilons, Risks) = (epsilons, risks);
        double[] x = [.. epsilons.Select(epsilon => Math.Log(Rate.Scale(epsilon)))];
        double[] y = [.. risks.Select(risk => Math.Log(Require.Positive(risk.Root, nameof(risk))))];
        double meanX = x.Average(),
            meanY = y.Average();
        x = [.. x.Select(at => at - meanX)];
        double spread = x.Sum(at => at * at);
        Slope = x.Zip(y, (at, value) => at * (value - meanY)).Sum() / spread;

        double residual = Distance.Euclidean(y, x.Select(at => meanY + (Slope * at)).ToArray());
        double scatter = StudentT.InvCDF(0, 1, x.Length - 2, Quantile) * residual / Math.Sqrt((x.Length - 2) * spread);
        double sampling =
            StudentT.InvCDF(0, 1, risks.Sum(risk => risk.Runs - 1), Quantile)
            / spread
            * x.Zip(risks, (at, risk) => at * risk.StandardError / (risk.Power * risk.Mean))
                .Aggregate(0.0, double.Hypot);
        (Lower, Upper) = (Slope - Math.Max(scatter, sampling), Slope + Math.Max(scatter, sampling));
    }

    /// <summary>The fitted exponent.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Slope { get; }

    /// <summary>The lower end of the slope's interval.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Lower { get; }

    /// <summary>The upper end of the slope's interval.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Upper { get; }

    /// <summary>The noise levels, in the order given.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Epsilons { get; }

    /// <summary>The risk at each noise level.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<RiskEstimate> Risks { get; }

    /// <inheritdoc/>
    public bool Equals(RateFit? other) =>
        other is not null && Epsilons.SequenceEqual(other.Epsilons) && Risks.SequenceEqual(other.Risks);

    /// <inheritdoc/>
    public override int GetHashCode() => Slope.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"Slope {Slope:F3} (95%: {Lower:F3} to {Upper:F3}) over {Epsilons.Length} noise levels"
        );
}
