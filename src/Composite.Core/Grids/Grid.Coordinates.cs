using System.Collections.Immutable;
using System.Diagnostics;
using Composite.Core.Grids;

namespace Composite.Core;

// Where a grid lies.
public sealed partial class Grid
{
    /// <summary>
    /// The coordinates of the first cell's centre, in the unit of the spacing; 0 unless they were given. They change
    /// no fit, and <see cref="Equals(Grid)"/> ignores them.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Origin => Cells.Origin;

    /// <summary>Whether each axis's coordinate falls as its index rises, as northing does down a map.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<bool> Descending => Cells.Descending;

    internal Cells Cells { get; }

    /// <summary>The same values in another place.</summary>
    /// <param name="origin">The coordinates of the first cell's centre.</param>
    /// <param name="descending">Whether each coordinate falls as its index rises; none does if absent.</param>
    public Grid WithOrigin(IReadOnlyList<double> origin, IReadOnlyList<bool>? descending = null)
    {
        ArgumentNullException.ThrowIfNull(origin);
        descending ??= new bool[Rank];
        RequireOnePerAxis(origin.Count, Rank, nameof(origin));
        RequireOnePerAxis(descending.Count, Rank, nameof(descending));
        foreach (double coordinate in origin)
        {
            Require.Finite(coordinate, nameof(origin));
        }

        return Reshape(Cells with { Origin = [.. origin], Descending = [.. descending] });
    }

    /// <summary>The coordinate at an index along an axis. Whole indices are the centres of cells.</summary>
    public double Coordinate(int axis, double index)
    {
        if (axis < 0 || axis >= Rank)
        {
            Require.That(false, nameof(axis), $"from 0 to {Rank - 1}", axis);
        }

        return Origin[axis] + (index * (Descending[axis] ? -Spacing[axis] : Spacing[axis]));
    }

    private static void RequireOnePerAxis(int count, int rank, string name) =>
        Require.That(count == rank, name, $"{rank} long, one per axis", $"{count} long");
}
