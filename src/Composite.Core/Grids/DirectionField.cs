using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>The direction of ∇G at each cell, up to sign, and how pronounced it is.</summary>
public sealed class DirectionField : IEquatable<DirectionField>
{
    private readonly Lazy<ImmutableArray<Grid>> components;
    private readonly Lazy<Grid> strength;

    /// <summary>The grids are made on first use, so that an estimator can keep a more compact form.</summary>
    internal DirectionField(int rank, Func<int, Grid> component, Func<Grid> strength)
    {
        components = new(() => [.. Enumerable.Range(0, rank).Select(component)]);
        this.strength = new(strength);
    }

    /// <summary>One grid per axis: the components of a unit vector in physical space.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Grid> Components => components.Value;

    /// <summary>From 0, where no direction stands out, to 1, where the data vary along one direction only.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid Strength => strength.Value;

    /// <inheritdoc/>
    public bool Equals(DirectionField? other) =>
        other is not null && Components.SequenceEqual(other.Components) && Strength.Equals(other.Strength);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as DirectionField);

    /// <inheritdoc/>
    public override int GetHashCode() => Strength.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => $"Directions on {string.Join(" × ", Strength.Shape)} cells";
}
