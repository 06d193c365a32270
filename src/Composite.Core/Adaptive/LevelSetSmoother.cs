using System.Numerics.Tensors;

namespace Composite.Core;

/// <summary>An estimate in units of the noise, with the standard deviation of the weights behind it.</summary>
internal sealed record Smooth(Field Values, Field Deviation) : IDisposable
{
    public void Dispose()
    {
        Values.Dispose();
        Deviation.Dispose();
    }
}

/// <summary>Smooths along the level sets of a pilot, and takes the result as the next pilot.</summary>
internal static class LevelSetSmoother
{
    /// <summary>The data are zero where their precision is.</summary>
    public static Smooth Run(Workshop shop, Lattice lattice, Field data, Field? precision, Tuning tuning)
    {
        var level = new Level(lattice, tuning);
        Field pilot = FirstPilot(shop, lattice, data, precision, tuning.FirstWindow);
        using Field residual = shop.Pool.Rent(lattice.Count);
        for (int pass = 0; ; pass++)
        {
            shop.ForCells(lattice.Count, (start, count) =>
            {
                TensorPrimitives.Subtract(data.Span(start, count), pilot.Span(start, count), residual.Span(start, count));
                if (precision is not null)
                {
                    TensorPrimitives.Multiply(residual.Span(start, count), precision.Span(start, count), residual.Span(start, count));
                }
            });
            (Signals smoothed, Field deviation) = level.Smooth(shop, new Signals(pilot, residual, precision), pass);
            shop.ForCells(lattice.Count, (start, count) =>
                TensorPrimitives.Add(smoothed.Pilot.Span(start, count), smoothed.Residual.Span(start, count), pilot.Span(start, count)));
            smoothed.Dispose();
            shop.Work.Report((pass + 1.0) / tuning.Caution.Length);
            if (pass + 1 == tuning.Caution.Length)
            {
                return new Smooth(pilot, deviation);
            }

            deviation.Dispose();
        }
    }

    /// <summary>A light local mean. Holes take their values from ever coarser lattices.</summary>
    private static Field FirstPilot(Workshop shop, Lattice lattice, Field data, Field? precision, double window)
    {
        if (precision is null)
        {
            return Candidate.Mean(lattice, window).Apply(shop, data);
        }

        using Field weighted = shop.Pool.Rent(lattice.Count);
        TensorPrimitives.Multiply(data.Values, precision.Values, weighted.Values);
        return WeightedMean(shop, lattice, weighted, precision, window);
    }

    private static Field WeightedMean(Workshop shop, Lattice lattice, Field weighted, Field precision, double window)
    {
        const float Fallback = 1e-3f; // The precision with which the coarser mean counts.
        SeparableFilter mean = Candidate.Mean(lattice, window);
        Field sum = mean.Apply(shop, weighted);
        using Field mass = mean.Apply(shop, precision);
        var halving = new Halving(lattice.With(slot => lattice.Shape[slot], _ => 1));
        if (halving.Merged == 1)
        {
            float overall = TensorPrimitives.Sum(sum.Values) / Math.Max(TensorPrimitives.Sum(mass.Values), float.Epsilon);
            TensorPrimitives.Add(sum.Values, Fallback * overall, sum.Values);
        }
        else
        {
            using Field coarseWeighted = halving.Down.Apply(shop, weighted), coarsePrecision = halving.Down.Apply(shop, precision);
            using Field coarse = WeightedMean(shop, halving.Coarse, coarseWeighted, coarsePrecision, window);
            using Field fallback = halving.Interpolation(0).Apply(shop, coarse);
            TensorPrimitives.MultiplyAdd(fallback.Values, Fallback, sum.Values, sum.Values);
        }

        TensorPrimitives.Add(mass.Values, Fallback, mass.Values);
        TensorPrimitives.Divide(sum.Values, mass.Values, sum.Values);
        return sum;
    }
}
