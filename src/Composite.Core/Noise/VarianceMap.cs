using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise;

/// <summary>The variance of each cell over σ², under a model that changes with the level or the place.</summary>
internal static class VarianceMap
{
    /// <summary>How many times more, or less, than σ² a variance can be. Estimators work in singles.</summary>
    private const double Range = 1e5;

    /// <summary>
    /// The standard deviations by which a narrower mean must differ from a wider one, to be believed.
    /// </summary>
    private const double Evidence = 2;

    /// <summary>By rank, the half-widths of the means from which a cell's level is read, in cells.</summary>
    private static readonly double[][] Windows = [[36, 12, 4], [10, 5, 2.5], [6, 3.5, 2]];

    /// <summary>By rank, the most cells along each axis that are worked on at once.</summary>
    private static readonly int[] TileSides = [65536, 512, 96];

    /// <summary>Null if the variance is σ² everywhere.</summary>
    public static float[]? Of(GaussianNoise noise, Observation plain, Workload work)
    {
        if (noise is { ByLevel: null, ByPlace: null } or { Sigma: 0 })
        {
            return null;
        }

        var shape = plain.Data.Shape;
        float[] variance = new float[plain.Data.Count];
        Tiling tiling = Tiling.Regular(shape, [.. shape.Select(_ => TileSides[shape.Length - 1])]);
        var halo = new Halo((int)Windows[shape.Length - 1][0], 1);
        using FieldPool fields = FieldPool.Take();
        tiling.Run(work with { Progress = null }, work.Threads, (_, tiles) =>
        {
            foreach ((Region core, Workload part) in tiles)
            {
                Region box = halo.Around(core, shape);
                var shop = new Workshop(part, fields);
                using var tile = new Tile(shop, plain, box);
                Grid? place = noise.ByPlace is null ? null : PlaceMap.Stretch(noise.ByPlace, shape, box);
                using Field? level = noise.ByLevel is null ? null : Levels(shop, tile, noise, place, plain.Covariance);
                tile.ForRows(core, (outside, inside) =>
                {
                    for (int i = 0; i < core.Shape[^1]; i++)
                    {
                        variance[outside + i] = (float)At(noise, tile, place, inside + i, level?[inside + i] ?? 0);
                    }
                });
            }
        });
        return variance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(GaussianNoise noise, Tile tile, Grid? place, int cell, float level)
    {
        double factor = place?.Values[cell] ?? 1;
        return Math.Clamp(
            factor * factor * (noise.ByLevel?.Variance(tile.Scale.Restore(level)) ?? 1),
            1 / Range,
            Range
        );
    }

    /// <summary>
    /// A wide mean, moved towards each narrower one as far as noise does not explain their difference.
    /// </summary>
    private static Field Levels(Workshop shop, Tile tile, GaussianNoise noise, Grid? place, Covariance? covariance)
    {
        Lattice lattice = tile.Lattice.With(slot => tile.Lattice.Shape[slot], _ => 1);
        Field? level = null;
        foreach (double window in Windows[lattice.Rank - 1])
        {
            SeparableFilter filter = LocalPolynomial.Mean(lattice, window);
            Field mean = filter.Apply(shop, tile.Values);
            if (tile.Precision is not null)
            {
                using Field present = filter.Apply(shop, tile.Precision);
                shop.Divide(mean, present, 1e-20f, mean);
            }

            if (level is not null)
            {
                double doubt = Evidence * Evidence * filter.SquaredNorm * (covariance?.Gains(filter.Middle)[0] ?? 1);
                Field wider = level;
                shop.ForCells(lattice.Count, (start, count) =>
                    Temper(noise, tile, place, doubt, wider, mean, start, count)
                );
                wider.Dispose();
            }

            level = mean;
        }

        return level!;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Temper(
        GaussianNoise noise,
        Tile tile,
        Grid? place,
        double doubt,
        Field wider,
        Field mean,
        int start,
        int count
    )
    {
        for (int cell = start; cell < start + count; cell++)
        {
            double change = mean[cell] - wider[cell],
                noiseAlone = doubt * At(noise, tile, place, cell, wider[cell]);
            bool stands = change * change > noiseAlone && tile.Precision?[cell] is not 0;
            mean[cell] = stands ? (float)(mean[cell] - (noiseAlone / change)) : wider[cell];
        }
    }
}
