namespace Composite.IO.Tables;

/// <summary>Which coordinates can be compared as lengths.</summary>
internal static class Units
{
    /// <summary>Axes whose extents differ by more than this factor are taken to have different units.</summary>
    private const double LongestBox = 16;

    /// <summary>Steps within this factor of each other share a unit, even across a thin slab.</summary>
    private const double LongestCell = 4;

    /// <summary>Whether all axes share a unit.</summary>
    public static bool AreShared(Axis[] axes) => axes.All(axis => Share(axes[0], axis, null));

    /// <summary>
    /// The steps of a lattice, or where units differ, each in terms of the first that shares its unit.
    /// </summary>
    public static double[] Spacing(Axis[] axes, double[] steps)
    {
        int[] leaders =
        [
            .. axes.Select(
                (axis, at) =>
                    Enumerable.Range(0, at + 1).First(other => Share(axes[other], axis, steps[other] / steps[at]))
            ),
        ];
        return leaders.All(leader => leader == 0) ? steps : [.. steps.Select((step, at) => step / steps[leaders[at]])];
    }

    private static double Extent(Axis axis) =>
        axis.Places.Where(double.IsFinite) is var known && known.Any() ? known.Max() - known.Min() : 0;

    private static bool Share(Axis one, Axis other, double? stepRatio)
    {
        var (unit, otherUnit) = (ColumnName.Unit(one.Name), ColumnName.Unit(other.Name));
        if (one == other || Extent(one) == 0 || Extent(other) == 0)
        {
            return true;
        }

        if (unit != "" && otherUnit != "")
        {
            return unit == otherUnit;
        }

        bool unnamed = one.Name == "" && other.Name == "" && !one.IsTime && !other.IsTime;
        string? Space(Axis axis) =>
            ColumnName.Space(axis.Name)
            ?? (axis.Name.StartsWith("depth", StringComparison.OrdinalIgnoreCase) ? "length" : null);
        return (unnamed || (Space(one) is { } space && space == Space(other)))
            && (
                Extent(one) / Extent(other) is <= LongestBox and >= 1 / LongestBox
                || stepRatio is <= LongestCell and >= 1 / LongestCell
            );
    }
}
