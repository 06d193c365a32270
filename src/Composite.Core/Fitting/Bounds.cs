using System.Diagnostics;

namespace Composite.Core;

/// <summary>A lower and an upper bound for the true function at each cell, in the data's units.</summary>
public sealed class Bounds
{
    internal Bounds(Grid centre, Grid error, double reach)
    {
        Lower = centre.Map(error, (value, size) => value - (reach * size));
        Upper = centre.Map(error, (value, size) => value + (reach * size));
    }

    /// <summary>The lower bounds. They are missing where the estimate is.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Lower { get; }

    /// <summary>The upper bounds.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Upper { get; }

    /// <summary>Gives both bounds.</summary>
    public void Deconstruct(out Grid lower, out Grid upper) => (lower, upper) = (Lower, Upper);

    /// <summary>The shape, and the mean half-width.</summary>
    public override string ToString()
    {
        double[] halves = Upper.Map(Lower, (upper, lower) => (upper - lower) / 2).Values.ToArray();
        double mean = halves.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        return FormattableString.Invariant(
            $"Bounds on {string.Join(" × ", Lower.Shape)} cells, ± {mean:G3} on average"
        );
    }
}
