using System.Collections.Immutable;

namespace Composite.Core.Grids;

/// <summary>Where the cells of a grid lie, without their values. Each member has one entry per axis.</summary>
internal sealed record Cells(
    ImmutableArray<int> Shape,
    ImmutableArray<double> Spacing,
    ImmutableArray<double> Origin,
    ImmutableArray<bool> Descending
)
{
    public Cells Without(int axis) =>
        new(Shape.RemoveAt(axis), Spacing.RemoveAt(axis), Origin.RemoveAt(axis), Descending.RemoveAt(axis));
}
