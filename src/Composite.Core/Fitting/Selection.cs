using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>Which weight a selection rule chose at each cell.</summary>
public sealed class Selection
{
    private readonly Lazy<Grid> chosen;
    private readonly Lazy<Grid> unacceptable;

    /// <summary>The grids are made on first use, so that an estimator can keep a more compact form.</summary>
    internal Selection(Func<Grid> chosen, Func<Grid> unacceptable, ImmutableArray<string> labels, double? lambda)
    {
        this.chosen = new(chosen);
        this.unacceptable = new(unacceptable);
        Labels = labels;
        Lambda = lambda;
    }

    /// <summary>The index of the chosen weight in the family, or of the chosen direction in the net.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Chosen => chosen.Value;

    /// <summary>1 at the cells where no weight was acceptable, and 0 elsewhere.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Unacceptable => unacceptable.Value;

    /// <summary>A short description of each weight, by index.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<string> Labels { get; }

    /// <summary>The size λ of the weights of section 5, or null for another family.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double? Lambda { get; }

    /// <summary>The number of weights, and their size.</summary>
    public override string ToString() =>
        $"Selection among {Labels.Length} weight{(Labels.Length == 1 ? "" : "s")}"
        + (Lambda is { } lambda ? FormattableString.Invariant($", λ = {lambda:G4}") : "");

    /// <summary>The same selection with both of its grids changed, on first use.</summary>
    internal Selection Map(Func<Grid, Grid> change) =>
        new(() => change(Chosen), () => change(Unacceptable), Labels, Lambda);
}
