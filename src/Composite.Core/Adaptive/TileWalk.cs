using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive;

/// <summary>The tiles of the default estimator.</summary>
internal static class TileWalk
{
    /// <summary>By rank, the most cells that a tile delivers along each axis.</summary>
    private static readonly int[] Sides = [32768, 1344, 128];

    /// <summary>By rank, the threads that one tile keeps busy. With more, several tiles run at once.</summary>
    private static readonly int[] ThreadsPerTile = [1, 4, 4];

    public static Halo HaloOf(Tuning tuning) =>
        new(tuning.LevelSets.Farthest, Math.Max(1 << tuning.LevelSets.Weights.Halvings, tuning.Texture.Stride));

    /// <summary>Runs a job on each tile with its halo, and tells it the cells that it delivers.</summary>
    public static void Run(
        Observation observation,
        Tuning tuning,
        int? side,
        Workload work,
        Action<Workshop, Tile, Region> job
    )
    {
        var shape = observation.Data.Shape;
        Halo halo = HaloOf(tuning);
        using var fields = new FieldPool();
        Tiling tiling = Tiling.Even(shape, side ?? Sides[shape.Length - 1], halo);
        tiling.Run(work, work.Threads / ThreadsPerTile[shape.Length - 1], (_, tiles) =>
        {
            foreach ((Region core, Workload part) in tiles)
            {
                var shop = new Workshop(part, fields);
                using var tile = new Tile(shop, observation, halo.Around(core, shape));
                job(shop, tile, core);
            }
        });
    }
}
