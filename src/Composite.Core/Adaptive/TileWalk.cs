using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive;

/// <summary>The tiles of the default estimator.</summary>
internal static class TileWalk
{
    /// <summary>By rank, the side of the largest square or cube that a tile delivers.</summary>
    private static readonly int[] Sides = [131072, 1344, 128];

    /// <summary>By rank, the threads that one tile keeps busy. With more, several tiles run at once.</summary>
    private static readonly int[] ThreadsPerTile = [1, 4, 4];

    public static Halo HaloOf(Tuning tuning)
    {
        int step = Math.Max(1 << tuning.LevelSets.Weights.Halvings, tuning.Texture.Stride),
            alignment = step;
        while (alignment % tuning.Spectrum.Stride != 0)
        {
            alignment += step;
        }

        return new(tuning.LevelSets.Farthest, alignment);
    }

    /// <summary>Runs a job on each tile of all parts, with its halo, and tells it the cells that it delivers.</summary>
    public static void Run(
        Observation[] parts,
        Tuning tuning,
        int? side,
        Workload work,
        Action<Workshop, Tile[], Region> job
    )
    {
        var shape = parts[0].Data.Shape;
        Halo halo = HaloOf(tuning);
        Tiling tiling = side is { } given
            ? Tiling.Even(shape, given, halo)
            : Tiling.Fewest(shape, Sides[shape.Length - 1], halo);
        tiling.Run(work, work.Threads / ThreadsPerTile[shape.Length - 1], (_, tiles) =>
        {
            using FieldPool fields = FieldPool.Take();
            foreach ((Region core, Workload part) in tiles)
            {
                var shop = new Workshop(part, fields);
                Tile[] same = Array.ConvertAll(parts, observation => new Tile(
                    shop,
                    observation,
                    halo.Around(core, shape)
                ));
                job(shop, same, core);
                Array.ForEach(same, tile => tile.Dispose());
            }
        });
    }
}
