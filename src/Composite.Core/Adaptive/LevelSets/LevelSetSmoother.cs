using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>Smooths along the level sets of a pilot, and takes the result as the next pilot.</summary>
internal static class LevelSetSmoother
{
    /// <summary>The precision with which a coarser mean counts in the first pilot. It decides only in holes.</summary>
    private const float CoarserPrecision = 1e-3f;

    /// <summary>The data are zero where their precision is.</summary>
    public static FieldEstimate[] Run(Workshop shop, Tile[] parts, Field? precision, LevelSetTuning tuning)
    {
        Lattice lattice = parts[0].Lattice;
        Level level = Level.Of(lattice, parts[0].Covariance, tuning);
        using Field? mean = parts is [{ Variance: not null }, { Variance: not null }]
            ? shop.Rent(lattice.Count)
            : null;
        if (mean is not null)
        {
            shop.Lerp(parts[0].Variance!, parts[1].Variance!, 0.5f, mean);
        }

        Field[] pilots = Array.ConvertAll(parts, tile => FirstPilot(shop, tile, precision, tuning.Risk.FirstPilot)),
            residuals = Array.ConvertAll(parts, _ => shop.Rent(lattice.Count));
        for (int pass = 0, passes = tuning.Risk.Caution.Length; ; pass++)
        {
            for (int part = 0; part < parts.Length; part++)
            {
                shop.Combine(1, parts[part].Values, -1, pilots[part], residuals[part]);
                if (precision is not null)
                {
                    shop.Multiply(residuals[part], precision, residuals[part]);
                }
            }

            var input = new PilotAndResidual(pilots, residuals, precision);
            (PilotAndResidual smoothed, Field deviation) = level.Smooth(shop, input, mean ?? parts[0].Variance, pass);
            using (smoothed)
            using (deviation)
            {
                for (int part = 0; part < parts.Length; part++)
                {
                    shop.Combine(1, smoothed.Pilots[part], 1, smoothed.Residuals[part], pilots[part]);
                }

                shop.Work.Report((pass + 1.0) / passes);
                if (pass + 1 == passes)
                {
                    // The residuals have served, and their memory takes each part's deviation.
                    Array.ForEach(residuals, field => deviation.Values.CopyTo(field.Values));
                    return [.. pilots.Zip(residuals, (values, spread) => new FieldEstimate(values, spread))];
                }
            }
        }
    }

    private static Field FirstPilot(Workshop shop, Tile tile, Field? precision, double window)
    {
        if (precision is null)
        {
            return LocalPolynomial.Mean(tile.Lattice, window).Apply(shop, tile.Values);
        }

        using Field weighted = shop.Fields.Rent(tile.Lattice.Count);
        shop.Multiply(tile.Values, precision, weighted);
        return WeightedMean(shop, tile.Lattice, weighted, precision, window);
    }

    /// <summary>
    /// The local mean of values that come multiplied by their precision. Holes fill from ever coarser lattices.
    /// </summary>
    private static Field WeightedMean(Workshop shop, Lattice lattice, Field weighted, Field precision, double window)
    {
        Halving halving = Halving.Of(lattice.With(slot => lattice.Shape[slot], _ => 1));
        SeparableFilter mean = LocalPolynomial.Mean(
            lattice,
            halving.Merged == 1 ? lattice.Step.Max() * 2 * lattice.Shape.Longest : window
        );
        Field sum = mean.Apply(shop, weighted);
        using Field mass = mean.Apply(shop, precision);
        if (halving.Merged > 1)
        {
            using Field coarseWeighted = halving.Average.Apply(shop, weighted),
                coarsePrecision = halving.Average.Apply(shop, precision);
            using Field coarse = WeightedMean(shop, halving.Coarse, coarseWeighted, coarsePrecision, window);
            using Field fallback = halving.Interpolation(0).Apply(shop, coarse);
            shop.Combine(1, sum, CoarserPrecision, fallback, sum);
            fallback.Values.Fill(CoarserPrecision);
            shop.Combine(1, mass, 1, fallback, mass);
        }

        shop.Divide(sum, mass, 1e-30f, sum);
        return sum;
    }
}
