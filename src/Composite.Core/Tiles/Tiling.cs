using Composite.Core.Kernels;

namespace Composite.Core.Tiles;

/// <summary>A grid cut into boxes, so that working memory does not grow with it.</summary>
internal sealed class Tiling
{
    /// <summary>For each axis, the first cell of each tile, and then the length.</summary>
    private readonly int[][] cuts;

    private Tiling(IReadOnlyList<int> shape, Func<int, int> tiles, Func<int, int, int> cut)
    {
        cuts = new int[shape.Count][];
        for (int axis = 0; axis < cuts.Length; axis++)
        {
            cuts[axis] = new int[tiles(axis) + 1];
            for (int part = 1; part < cuts[axis].Length; part++)
            {
                cuts[axis][part] = part == cuts[axis].Length - 1 ? shape[axis] : cut(axis, part);
            }

            Count *= cuts[axis].Length - 1;
        }
    }

    public int Count { get; } = 1;

    /// <summary>The cells that a tile delivers. Tiles are numbered in row-major order.</summary>
    public Region this[int tile]
    {
        get
        {
            int[] start = new int[cuts.Length],
                length = new int[cuts.Length];
            for (int axis = cuts.Length - 1; axis >= 0; tile /= cuts[axis--].Length - 1)
            {
                int part = tile % (cuts[axis].Length - 1);
                (start[axis], length[axis]) = (cuts[axis][part], cuts[axis][part + 1] - cuts[axis][part]);
            }

            return new Region(start, length);
        }
    }

    /// <summary>Tiles of one size, of which the last along each axis may be cut short.</summary>
    public static Tiling Regular(IReadOnlyList<int> shape, IReadOnlyList<int> sides) =>
        new(shape, axis => ((shape[axis] - 1) / sides[axis]) + 1, (axis, part) => part * sides[axis]);

    /// <summary>Tiles of about a given side that come out equal with their halos, and so can share memory.</summary>
    public static Tiling Even(IReadOnlyList<int> shape, int side, Halo halo) =>
        Even(shape, Counts(shape, side, halo), halo);

    /// <summary>
    /// The same, with fewer cuts where a tile then has no more cells than a cube of that side with its halo. The first
    /// axes lose theirs first, which keeps slices small.
    /// </summary>
    public static Tiling Fewest(IReadOnlyList<int> shape, int side, Halo halo)
    {
        int[] counts = Counts(shape, side, halo);
        double most = Math.Pow(side + (2 * halo.Cells), counts.Length);
        double Length(int axis, int tiles) => (shape[axis] + (2.0 * halo.Cells * (tiles - 1))) / tiles;
        for (int axis = 0; axis < counts.Length; axis++)
        {
            double across = 1;
            for (int other = 0; other < counts.Length; other++)
            {
                across *= other == axis ? 1 : Length(other, counts[other]);
            }

            while (counts[axis] > 1 && across * Length(axis, counts[axis] - 1) <= most)
            {
                counts[axis]--;
            }
        }

        return Even(shape, counts, halo);
    }

    /// <summary>Shares the tiles among teams of threads, and reports the progress of them all.</summary>
    /// <param name="work">The threads, which are divided evenly among the teams.</param>
    /// <param name="teams">The most tiles in hand at once.</param>
    /// <param name="team">Takes its threads and the tiles that fall to it, each with the work to report to.</param>
    public void Run(Workload work, int teams, Action<Workload, IEnumerable<(Region Core, Workload Work)>> team)
    {
        teams = Math.Clamp(teams, 1, Math.Min(Count, work.Threads));
        int taken = -1;
        var total = new SharedProgress(work, Count);
        Workload own = work with { Threads = work.Threads / teams };
        work.For(teams, _ => team(own, Take()));

        IEnumerable<(Region, Workload)> Take()
        {
            for (int tile; (tile = Interlocked.Increment(ref taken)) < Count;)
            {
                IProgress<double> share = total.Part(1);
                yield return (this[tile], new Workload(own.Threads, own.Width, share, own.Cancellation));
                share.Report(1);
            }
        }
    }

    /// <summary>The outer tiles have a halo on one side only, so an axis needs a cut later than it seems.</summary>
    private static int[] Counts(IReadOnlyList<int> shape, int side, Halo halo)
    {
        int[] counts = new int[shape.Count];
        for (int axis = 0; axis < counts.Length; axis++)
        {
            counts[axis] = Math.Max(1, (shape[axis] - halo.Cells + side - 1) / side);
        }

        return counts;
    }

    private static Tiling Even(IReadOnlyList<int> shape, int[] counts, Halo halo) =>
        new(shape, axis => counts[axis], (axis, part) =>
        {
            int margin = shape[axis] > (2 * halo.Cells) + (counts[axis] * halo.Alignment) ? halo.Cells : 0;
            long even = margin + ((long)(shape[axis] - (2 * margin)) * part / counts[axis]);
            return (int)(even / halo.Alignment * halo.Alignment);
        });
}
