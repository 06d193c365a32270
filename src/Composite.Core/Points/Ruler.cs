namespace Composite.Core.Points;

/// <summary>Measures an uneven axis in cells, so that a cell holds about one place wherever there are places.</summary>
internal static class Ruler
{
    /// <summary>A gap is shortened to so many cells: few weights reach farther.</summary>
    public const int LongestGap = 32;

    /// <summary>A step is compared with so many on either side.</summary>
    private const int Neighbours = 7;

    /// <summary>The place of each x, in cells from 0.</summary>
    public static double[] Measure(double[] x)
    {
        double[] places = [.. x.Distinct().Order()];
        double[] steps = [.. places.Zip(places.Skip(1), (from, to) => to - from)];
        double[] cells = new double[places.Length];
        for (int at = 0; at < steps.Length; at++)
        {
            double[] near = [.. steps[Math.Max(0, at - Neighbours)..Math.Min(steps.Length, at + Neighbours + 1)].Order()];
            cells[at + 1] = cells[at] + Math.Clamp(Math.Round(steps[at] / near[near.Length / 2]), 1, LongestGap);
        }

        return Array.ConvertAll(x, place => cells[Array.BinarySearch(places, place)]);
    }
}
