using Composite.Core.Fitting.Reading;

namespace Composite.Core.Points;

/// <summary>A grid laid over points, and the place of each point on it.</summary>
internal sealed class Mesh
{
    /// <summary>A mesh has at most so many cells for each point, however the points cluster.</summary>
    private const double MostCellsPerPoint = 16;

    /// <summary>
    /// The points in a cell that has any, on average: what two cells per point give if they are random.
    /// </summary>
    private const double Crowding = 1.27;

    /// <summary>
    /// Slight unevenness of x is real, and not rounding, if heeding it cuts the roughness to this share.
    /// </summary>
    private const double Clearer = 0.97;

    /// <summary>The search for the size of a cell ends within this factor.</summary>
    private const double Precision = 1.02;

    private Mesh(double[][] places)
    {
        Places = places;
        Shape = Array.ConvertAll(places, axis => (int)Math.Round(axis.Max()) + 1);
        Count = Grid.CountCells(Shape);
        Cells = new int[places[0].Length];
        for (int axis = 0; axis < places.Length; axis++)
        {
            for (int point = 0; point < Cells.Length; point++)
            {
                Cells[point] = (Cells[point] * Shape[axis]) + (int)Math.Round(places[axis][point]);
            }
        }
    }

    /// <summary>For each axis, the place of each point in cells. Centres are whole numbers from 0.</summary>
    public double[][] Places { get; }

    /// <summary>The points of each pass of a curve, or all points as one.</summary>
    public List<Range> Passes { get; private init; } = [Range.All];

    public int[] Shape { get; }

    public int Count { get; }

    /// <summary>The cell of each point.</summary>
    public int[] Cells { get; }

    /// <summary>Whether every point lies at the centre of its cell.</summary>
    public bool IsExact => Array.TrueForAll(Places, axis => Array.TrueForAll(axis, double.IsInteger));

    /// <summary>
    /// For a curve, whether its steps hardly change from one to the next, so that it is its values alone.
    /// </summary>
    public bool IsSteady { get; private init; }

    /// <summary>The passes of a curve, one after the other with a gap between.</summary>
    public static Mesh Along(double[] x, double[] y, List<Range> passes)
    {
        double[] places = new double[x.Length];
        double start = 0;
        bool steady = true;
        foreach (var pass in passes)
        {
            // Each pass runs the way it was measured, so that its ends meet those that they resemble.
            double[] own =
                passes.Count > 1 && x[pass] is var run && run[^1] < run[0]
                    ? Array.ConvertAll(x[pass], at => -at)
                    : x[pass];
            double[] cells = Ruler.Count(own, out bool isRegular);
            cells =
                isRegular && !(Roughness(own, y[pass]) < Clearer * Roughness(cells, y[pass]))
                    ? cells
                    : Ruler.Measure(own);
            steady &= isRegular && Ruler.IsSteady(own, cells);
            Array.ConvertAll(cells, cell => start + cell).CopyTo(places.AsSpan(pass));
            start += Math.Ceiling(cells.Max()) + Math.Min(Ruler.LongestGap, own.Length);
        }

        return new([places]) { IsSteady = steady, Passes = passes };
    }

    /// <summary>Square cells, as fine as the points are dense where there are any.</summary>
    public static Mesh Over(double[][] axes, bool sharesUnit)
    {
        int count = axes[0].Length;
        if (axes.Aggregate(1.0, (nodes, axis) => nodes * axis.Distinct().Count()) < 2.0 * count)
        {
            // The points fill a lattice with uneven steps.
            double[][] ruled = Array.ConvertAll(axes, axis => Ruler.Count(axis, out _));
            if (ruled.Aggregate(1.0, (cells, axis) => cells * (axis.Max() + 1)) <= MostCellsPerPoint * count)
            {
                return new(ruled);
            }
        }

        double[] least = Array.ConvertAll(axes, axis => axis.Min());
        double[] extents = [.. axes.Select((axis, at) => axis.Max() - least[at])];
        double[] lengths = Array.ConvertAll(extents, extent => sharesUnit ? extent / extents.Max() : Math.Sign(extent));
        double Steps(int axis, double fineness) => extents[axis] > 0 ? Math.Round(lengths[axis] * fineness) : 0;
        Mesh At(double fineness) =>
            new([
                .. axes.Select(
                    (axis, at) =>
                        Array.ConvertAll(axis, x =>
                            extents[at] > 0 ? (x - least[at]) / extents[at] * Steps(at, fineness) : 0
                        )
                ),
            ]);

        int distinct = Enumerable.Range(0, count).DistinctBy(at => (axes[0][at], axes[1][at], axes[^1][at])).Count();
        double coarse = 1,
            fine = MostCellsPerPoint * count;
        while (fine > coarse * Precision)
        {
            double middle = Math.Sqrt(coarse * fine);
            bool refine =
                Enumerable.Range(0, axes.Length).Aggregate(1.0, (cells, axis) => cells * (Steps(axis, middle) + 1))
                    <= MostCellsPerPoint * count
                && distinct > Crowding * At(middle).Cells.Distinct().Count();
            (coarse, fine) = refine ? (middle, fine) : (coarse, middle);
        }

        return At(coarse);
    }

    /// <summary>The sum over the points in each cell.</summary>
    public Grid Sum(Func<int, double> of)
    {
        double[] sums = new double[Count];
        for (int point = 0; point < Cells.Length; point++)
        {
            sums[Cells[point]] += of(point);
        }

        return Grid.Wrap(Shape, sums);
    }

    /// <summary>For each point, the sum over the points of the cells within some steps of its own.</summary>
    public double[] SumAround(Func<int, double> of, int reach)
    {
        double[] sums = Sum(of).Values.ToArray();
        for (int axis = Shape.Length - 1, stride = 1; axis >= 0; stride *= Shape[axis--])
        {
            double[] wider = new double[Count];
            for (int cell = 0; cell < Count; cell++)
            {
                int index = cell / stride % Shape[axis];
                for (int step = -Math.Min(reach, index); step <= reach && index + step < Shape[axis]; step++)
                {
                    wider[cell] += sums[cell + (step * stride)];
                }
            }

            sums = wider;
        }

        return Array.ConvertAll(Cells, cell => sums[cell]);
    }

    /// <summary>The value of each point's cell.</summary>
    public double[] Pick(Grid grid) => Array.ConvertAll(Cells, cell => grid.Values[cell]);

    /// <summary>The value of a grid at a point's own place.</summary>
    public double Interpolate(Grid grid, int point) =>
        Interpolation
            .At(Array.ConvertAll(Places, axis => axis[point]), Shape, cell => new(grid.Values[cell], 0), null)
            .Value;

    /// <summary>
    /// How much a smooth grid rises from the centre of each point's cell to the point. Along each axis that follows a
    /// parabola, but is no steeper than twice the gentler side, so that a jump does not reach into the cell beside it.
    /// </summary>
    public double[] Rise(Grid grid)
    {
        double[] rise = new double[Cells.Length];
        var values = grid.Values;
        for (int axis = Shape.Length - 1, stride = 1; axis >= 0; stride *= Shape[axis--])
        {
            for (int point = 0; point < rise.Length; point++)
            {
                int cell = Cells[point],
                    index = (int)Math.Round(Places[axis][point]);
                double before = index > 0 ? values[cell] - values[cell - stride] : double.NaN,
                    after = index + 1 < Shape[axis] ? values[cell + stride] - values[cell] : double.NaN;
                (before, after) = (double.IsNaN(before) ? after : before, double.IsNaN(after) ? before : after);
                double offset = Places[axis][point] - index,
                    bound = 2 * Math.Min(Math.Abs(before), Math.Abs(after)),
                    slope = ((before + after) / 2) + (offset * (after - before) / 2);
                rise[point] += bound > 0 ? offset * Math.Clamp(slope, -bound, bound) : 0;
            }
        }

        return rise;
    }

    /// <summary>
    /// The variance of the values about the line through their neighbours (Gasser, Sroka and Jennen-Steinmetz).
    /// </summary>
    private static double Roughness(double[] x, double[] y)
    {
        int[] order = [.. Enumerable.Range(0, x.Length).Where(at => double.IsFinite(y[at])).OrderBy(at => x[at])];
        double sum = 0;
        for (int at = 1; at + 1 < order.Length; at++)
        {
            var (before, here, after) = (order[at - 1], order[at], order[at + 1]);
            double share = x[after] > x[before] ? (x[here] - x[before]) / (x[after] - x[before]) : 0.5;
            sum += Math.Pow(y[here] - double.Lerp(y[before], y[after], share), 2) / (2 * (1 - (share * (1 - share))));
        }

        return sum;
    }
}
