using Composite.Core.Kernels;

namespace Composite.Core.Points;

/// <summary>How a coordinate goes with the place in cells along one axis of a mesh, as some points show it.</summary>
internal sealed class Chart
{
    /// <summary>
    /// The size of a cell is read from a cubic through so many coordinates, which evens out rounding.
    /// </summary>
    private const int Window = 17,
        Terms = 4;

    /// <summary>The different coordinates in rising order, and their places, which rise or fall.</summary>
    private readonly double[] coordinates,
        places;

    public Chart(double[] coordinates, double[] places)
    {
        var pairs = coordinates.Zip(places).DistinctBy(pair => pair.First).OrderBy(pair => pair.First).ToArray();
        this.coordinates = Array.ConvertAll(pairs, pair => pair.First);
        this.places = Array.ConvertAll(pairs, pair => pair.Second);
    }

    public double Least => coordinates[0];

    public double Greatest => coordinates[^1];

    /// <summary>The place of a coordinate from the least to the greatest.</summary>
    public double Place(double coordinate) => Broken.Line(coordinates, places, coordinate);

    /// <summary>The first two derivatives of the coordinate with respect to the place, at one of the points.</summary>
    public (double Step, double Growth) At(double coordinate)
    {
        // A long gap has been shortened, and tells nothing.
        bool Joined(int at) => at > 0 && at < places.Length && Math.Abs(places[at] - places[at - 1]) < Ruler.LongestGap;
        int own = Array.BinarySearch(coordinates, coordinate),
            first = own,
            last = own;
        for (int turn = 0; turn < 2 * Window && last - first + 1 < Window; turn++)
        {
            first -= turn % 2 == 0 && Joined(first) ? 1 : 0;
            last += turn % 2 == 1 && Joined(last + 1) ? 1 : 0;
        }

        double span = Math.Abs(places[last] - places[first]);
        int terms = Math.Min(Terms, last - first + 1);
        if (span == 0)
        {
            return (double.NaN, double.NaN);
        }

        double[] matrix = new double[terms * terms],
            solution = new double[terms];
        for (int at = first; at <= last; at++)
        {
            double t = (places[at] - places[own]) / span;
            ReadOnlySpan<double> powers = [1, t, t * t, t * t * t];
            SmallSystem.Add(powers[..terms], coordinates[at] - coordinate, 1, matrix, solution);
        }

        SmallSystem.Solve(matrix, solution);
        return (solution[1] / span, terms > 2 ? 2 * solution[2] / (span * span) : 0);
    }
}

/// <summary>Straight lines between points.</summary>
internal static class Broken
{
    /// <summary>The y at an x, given points in rising order of x. Beyond them it is that of the nearest.</summary>
    public static double Line(double[] x, double[] y, double at)
    {
        int found = Array.BinarySearch(x, at),
            next = found >= 0 ? found : ~found;
        return found >= 0 || next == 0 ? y[next]
            : next == x.Length ? y[^1]
            : double.Lerp(y[next - 1], y[next], (at - x[next - 1]) / (x[next] - x[next - 1]));
    }
}
