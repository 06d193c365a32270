namespace Composite.Core.Points;

/// <summary>Where some values were measured.</summary>
/// <param name="Axes">For each axis, the coordinate of each point.</param>
/// <param name="SharesUnit">Whether distances along different axes can be compared.</param>
/// <param name="Groups">The points of each separate curve, or null if all lie on one.</param>
internal sealed record Design(double[][] Axes, bool SharesUnit, int[][]? Groups)
{
    public bool IsPlaced(int point) => Array.TrueForAll(Axes, axis => double.IsFinite(axis[point]));
}
