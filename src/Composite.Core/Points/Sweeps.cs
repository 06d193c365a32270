namespace Composite.Core.Points;

/// <summary>Divides an x that goes to and fro into its passes, which need not show the same curve.</summary>
internal static class Sweeps
{
    /// <summary>
    /// x has turned once it retreats by this share of its range. Less is jitter, or a clock set back.
    /// </summary>
    private const double Retreat = 0.1;

    /// <summary>With fewer points to a pass than this, x is merely unsorted.</summary>
    private const int LeastLength = 8;

    /// <summary>The points of each pass, or all points as one.</summary>
    public static List<Range> Of(double[] x)
    {
        double least = x.Length == 0 ? 0 : Retreat * (x.Max() - x.Min());
        List<Range> passes = [];
        int start = 0,
            farthest = 0,
            way = 0;
        for (int at = 1; at < x.Length; at++)
        {
            double moved = x[at] - x[farthest];
            if (way == 0 ? Math.Abs(moved) > least : moved * way > 0)
            {
                (way, farthest) = (Math.Sign(moved), at);
            }
            else if (moved * way < -least)
            {
                // The next pass finds its own way, since x may have flown back to its start.
                passes.Add(start..(farthest + 1));
                (start, at, farthest, way) = (farthest + 1, farthest + 1, farthest + 1, 0);
            }
        }

        passes.Add(start..x.Length);
        return passes.Count * LeastLength <= x.Length ? passes : [0..x.Length];
    }
}
