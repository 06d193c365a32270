using Composite.Core.Grids;
using Composite.Core.Kernels;

namespace Composite.Core.Fitting.Errors;

/// <summary>
/// The errors of filled cells. They rest on the rim of their hole, so they have its errors and more; and a hole may
/// hide as much detail as the estimate shows around it at the hole's own scale.
/// </summary>
internal sealed class Gaps(Observation observation)
{
    /// <summary>Far from its rim, a filling spreads by this share more than the weights inside the rim do.</summary>
    private const double Growth = 0.8;

    /// <summary>Half of that is reached at this share of the side of the cube of cells that they average.</summary>
    private const double HalfWay = 0.05;

    /// <summary>By rank, the bias over that detail. Each further axis gives a filling more sides to rest on.</summary>
    private static readonly double[] Hidden = [1.4, 0.7, 0.35];

    private readonly Holes holes = new(observation.Data);

    /// <summary>Errors that are known where there are data, continued into the holes.</summary>
    /// <param name="errors">They are kept where they are greater.</param>
    public Grid Widen(Grid errors)
    {
        double[] rim = holes.Continue(errors).Values.ToArray();
        for (int cell = 0; cell < rim.Length; cell++)
        {
            if (holes.Depth[cell] > 0 && observation.Sigma > 0)
            {
                double sides = holes.Depth[cell] * Math.Pow(rim[cell] / observation.Sigma, 2.0 / errors.Rank);
                rim[cell] = double.MaxNumber(errors.Values[cell], rim[cell] * (1 + (Growth / (1 + (HalfWay / sides)))));
            }
        }

        return errors.WithValues(rim);
    }

    /// <summary>The same for errors that include bias, given an estimate without holes.</summary>
    public Grid WidenWithBias(Grid errors, Grid estimate, Workload work)
    {
        // Interpolation misses a parabola by the product of the distances to both rims.
        int[] floors = holes.Floors();
        double[] octaves =
        [
            .. holes.Depth.Select((depth, cell) => Math.Log2(depth * ((2.0 * floors[cell]) - depth)) / 2),
        ];
        double[] bias = new double[octaves.Length];
        (double[] values, double unit) = Standardise(estimate);
        for (int octave = 0, last = (int)Math.Ceiling(Math.Max(-1, octaves.Max())); octave <= last; octave++)
        {
            int radius = 1 << octave;
            double[] detail = work.Mean(values, estimate.Shape, _ => radius);
            for (int cell = 0; cell < detail.Length; cell++)
            {
                detail[cell] = (values[cell] - detail[cell]) * (values[cell] - detail[cell]);
            }

            detail = work.Mean(detail, estimate.Shape, _ => 2 * radius);
            for (int cell = 0; cell < bias.Length; cell++)
            {
                bias[cell] += Math.Max(0, 1 - Math.Abs(octaves[cell] - octave)) * Math.Sqrt(Math.Max(0, detail[cell]));
            }
        }

        double factor = Hidden[estimate.Rank - 1] * unit;
        return Widen(errors).Map(errors.WithValues(bias), (spread, missed) => double.Hypot(spread, factor * missed));
    }

    /// <summary>The values in a unit in which their squares are finite, and without far outliers.</summary>
    private (double[] Values, double Unit) Standardise(Grid estimate)
    {
        const double Farthest = 1e9;
        var scale = Tiles.Scale.OfNoise(estimate.Values.ToArray(), observation.Sigma);
        return (
            Array.ConvertAll(
                estimate.Values.ToArray(),
                value => Math.Clamp(scale.Standardise(value), -Farthest, Farthest)
            ),
            scale.Unit
        );
    }
}
