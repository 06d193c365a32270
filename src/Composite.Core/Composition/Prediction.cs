using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace Composite.Core;

/// <summary>What a regression says of one point. Its numbers are NaN if a variable that it uses is missing.</summary>
/// <param name="Estimate">The estimate of the function, in the response's units.</param>
/// <param name="StandardError">The uncertainty of that estimate. It leaves out the noise of a new measurement.</param>
/// <param name="Index">G at the point.</param>
/// <param name="Extrapolates">Whether the point lies outside the data, where none of this can be trusted.</param>
public readonly record struct Prediction(
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Estimate,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double StandardError,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] double Index,
    [property: DebuggerBrowsable(DebuggerBrowsableState.Never)] bool Extrapolates
)
{
    /// <summary>An interval for the function. It keeps its level on average over the data, not at each point.</summary>
    /// <param name="level">Between 0 and 1.</param>
    public (double Lower, double Upper) Interval(double level = 0.95)
    {
        Require.That(level is > 0 and < 1, nameof(level), "between 0 and 1", level);
        double reach = Normal.InvCDF(0, 1, (1 + level) / 2) * StandardError;
        return (Estimate - reach, Estimate + reach);
    }

    /// <summary>The estimate, its standard error and the index.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"Estimate {Estimate:G6}, standard error {StandardError:G2}, at G = {Index:G4}")
        + (Extrapolates ? ", beyond the data" : "");
}
