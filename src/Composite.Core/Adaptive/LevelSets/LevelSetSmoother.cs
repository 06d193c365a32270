using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive.LevelSets;

/// <summary>Smooths along the level sets of a pilot, and takes the result as the next pilot.</summary>
internal static class LevelSetSmoother
{
    /// <summary>The precision with which a coarser mean counts in the first pilot. It decides only in holes.</summary>
    private const float CoarserPrecision = 1e-3f;

    /// <summary>The data are zero where their precision is.</summary>
    public static FieldEstimate Run(Workshop shop, Lattice lattice, Field data, Field? precision, LevelSetTuning tuning)
    {
        var level = new Level(lattice, tuning);
        using Field residual = shop.Fields.Rent(lattice.Count);
        if (precision is not null)
        {
            shop.Multiply(data, precision, residual);
        }

        Field pilot = precision is null
            ? LocalPolynomial.Mean(lattice, tuning.Risk.FirstPilot).Apply(shop, data)
            : WeightedMean(shop, lattice, residual, precision, tuning.Risk.FirstPilot);
        for (int pass = 0, passes = tuning.Risk.Caution.Length; ; pass++)
        {
            shop.Combine(1, data, -1, pilot, residual);
            if (precision is not null)
            {
                shop.Multiply(residual, precision, residual);
            }

            (PilotAndResidual smoothed, Field deviation) = level.Smooth(shop, new PilotAndResidual(pilot, residual, precision), pass);
            shop.Combine(1, smoothed.Pilot, 1, smoothed.Residual, pilot);
            smoothed.Dispose();
            shop.Work.Report((pass + 1.0) / passes);
            if (pass + 1 == passes)
            {
                return new FieldEstimate(pilot, deviation);
            }

            deviation.Dispose();
        }
    }

    /// <summary>
    /// The local mean of values that come multiplied by their precision. Holes fill from ever coarser lattices.
    /// </summary>
    private static Field WeightedMean(Workshop shop, Lattice lattice, Field weighted, Field precision, double window)
    {
        var halving = new Halving(lattice.With(slot => lattice.Shape[slot], _ => 1));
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
