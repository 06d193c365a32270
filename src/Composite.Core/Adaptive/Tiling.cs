namespace Composite.Core;

/// <summary>Cuts a grid into overlapping tiles, so that working memory does not grow with it.</summary>
internal static class Tiling
{
    /// <summary>The threads that one tile keeps busy. With more, several tiles run at once.</summary>
    private static readonly int[] ThreadsPerTile = [1, 4, 4];

    /// <summary>
    /// The region and its halo, widened to where the coarser lattices and the blocks of the whole grid start.
    /// </summary>
    public static Region Surroundings(Region region, IReadOnlyList<int> shape, Tuning tuning)
    {
        int[] start = new int[shape.Count],
            length = new int[shape.Count];
        for (int axis = 0; axis < shape.Count; axis++)
        {
            long end = (long)region.Start[axis] + region.Shape[axis] + tuning.Halo + tuning.Alignment - 1;
            start[axis] = Math.Max(0, region.Start[axis] - tuning.Halo) / tuning.Alignment * tuning.Alignment;
            length[axis] = (int)Math.Min(shape[axis], end / tuning.Alignment * tuning.Alignment) - start[axis];
        }

        return new Region(start, length);
    }

    /// <summary>A region in the coordinates of one that contains it.</summary>
    public static Region Within(Region inner, Region outer) =>
        new([.. inner.Start.Zip(outer.Start, (a, b) => a - b)], inner.Shape);

    /// <summary>Runs a job for each tile, with the cells that it delivers and those that it reads.</summary>
    public static void ForEach(
        IReadOnlyList<int> shape,
        Tuning tuning,
        int side,
        Workload work,
        Action<Workshop, Region, Region> job
    )
    {
        Region[] cores = Cores(shape, tuning, side);
        int abreast = Math.Clamp(work.Threads / ThreadsPerTile[shape.Count - 1], 1, cores.Length),
            done = 0;
        using var pool = new FieldPool();
        (work with { Threads = abreast }).For(cores.Length, tile =>
        {
            Workload own =
                abreast == 1
                    ? work.Part((double)tile / cores.Length, (tile + 1.0) / cores.Length)
                    : work with
                    {
                        Threads = work.Threads / abreast,
                        Progress = null,
                    };
            job(new Workshop(own, pool), cores[tile], Surroundings(cores[tile], shape, tuning));
            lock (cores)
            {
                work.Report((double)++done / cores.Length);
            }
        });
    }

    private static Region[] Cores(IReadOnlyList<int> shape, Tuning tuning, int side)
    {
        int[] counts = new int[shape.Count];
        int total = 1;
        for (int axis = 0; axis < shape.Count; axis++)
        {
            // The outer tiles have a halo on one side only, so an axis needs a cut later than its length suggests.
            total *= counts[axis] = Math.Max(1, (shape[axis] - tuning.Halo + side - 1) / side);
        }

        var cores = new Region[total];
        int[] start = new int[shape.Count],
            length = new int[shape.Count];
        for (int tile = 0; tile < total; tile++)
        {
            for (int axis = shape.Count - 1, rest = tile; axis >= 0; rest /= counts[axis--])
            {
                int part = rest % counts[axis];
                start[axis] = Cut(axis, part);
                length[axis] = Cut(axis, part + 1) - start[axis];
            }

            cores[tile] = new Region(start, length);
        }

        return cores;

        // Tiles with their halos come out equal, so that they can use the same memory.
        int Cut(int axis, int part)
        {
            int halo = shape[axis] > (2 * tuning.Halo) + (counts[axis] * tuning.Alignment) ? tuning.Halo : 0;
            long even = halo + ((long)(shape[axis] - (2 * halo)) * part / counts[axis]);
            return part == 0 ? 0
                : part == counts[axis] ? shape[axis]
                : (int)(even / tuning.Alignment * tuning.Alignment);
        }
    }
}
