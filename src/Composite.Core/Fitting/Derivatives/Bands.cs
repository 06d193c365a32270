using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core.Fitting.Derivatives;

/// <summary>
/// Differentiates an estimate. Differences would magnify the little noise that it has left. So it is split into bands
/// of frequency, and each band counts, cell by cell, as far as it stands out of the noise that it can hold.
/// </summary>
/// <param name="shape">The lengths of the axes, each above 1.</param>
/// <param name="steps">The size of a cell along each, over the least.</param>
/// <param name="noise">The variance of the data at each cell.</param>
/// <param name="spread">That of the estimate.</param>
/// <param name="covariance">The correlation of the data's noise, or null.</param>
/// <param name="work">The threads.</param>
internal sealed class Bands(
    int[] shape,
    double[] steps,
    double[] noise,
    double[] spread,
    Covariance? covariance,
    Workload work
)
{
    /// <summary>The width of the first spline in cells, and the ratio of each to the one before.</summary>
    private const double FirstWidth = 0.6,
        Ratio = 1.5;

    /// <summary>
    /// A band counts by half if its energy is this many times what the data's noise has there. Where the estimate has
    /// less noise than that, the second number times its own variance takes over, for each axis.
    /// </summary>
    private const double OverData = 2.5,
        OverEstimate = 0.45;

    /// <summary>The radius within which a band's energy is averaged, in its widths, for a curve.</summary>
    private const double Window = 4;

    /// <summary>
    /// The share of an estimate's variance that one band holds where it counts, as a gradient's spread shows it. A
    /// Hessian weighs the band's upper end more, where there is half as much.
    /// </summary>
    private const double Passed = 0.35;

    /// <summary>Energies are cut off here, so that their running sums keep their digits.</summary>
    private const double MostEnergy = 1e8;

    /// <summary>The derivatives per cell along some sets of axes, and their variances.</summary>
    public (double[][] Values, double[][] Variances) Differentiate(double[] estimate, int[][] components)
    {
        double[][] values = Array.ConvertAll(components, _ => new double[estimate.Length]),
            variances = Array.ConvertAll(components, _ => new double[estimate.Length]);
        double longest = shape.Zip(steps, (length, step) => length * step).Max();
        (Blur finer, double[] above) = (new Blur(shape, _ => 0), estimate);
        for (double width = FirstWidth; ; width *= Ratio)
        {
            // The last band is all that the widest spline has left, and counts in full.
            Blur? coarser = width < longest / 2 ? new Blur(shape, axis => width / steps[axis]) : null;
            double[] below = coarser?.Apply(estimate, work) ?? new double[estimate.Length],
                band = Subtract(above, below);
            double colour = Colour(finer, coarser);
            double[] loud = Between(finer, coarser, []),
                shares = coarser is null ? [] : Shares(band, loud, colour, width);
            for (int k = 0; k < components.Length; k++)
            {
                double[] slope = Derive(band, components[k]),
                    gain = Between(finer, coarser, components[k]);
                Add(slope, gain, loud, colour, Passed / components[k].Length, shares, values[k], variances[k]);
            }

            if (coarser is null)
            {
                return (values, variances);
            }

            (finer, above) = (coarser, below);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Subtract(double[] first, double[] second)
    {
        double[] difference = GC.AllocateUninitializedArray<double>(first.Length);
        for (int cell = 0; cell < first.Length; cell++)
        {
            difference[cell] = first[cell] - second[cell];
        }

        return difference;
    }

    /// <summary>The share of white noise's variance that a derivative has in the band between two blurs.</summary>
    private static double[] Between(Blur finer, Blur? coarser, int[] axes) =>
        coarser is null ? finer.Variance(axes) : Subtract(finer.Variance(axes), coarser.Variance(axes));

    /// <summary>The noise in that band, over what white noise would have.</summary>
    private double Colour(Blur finer, Blur? coarser)
    {
        const double Least = 0.01;

        // A blur is taken for the Gaussian weight that passes as much white noise.
        double Passing(Blur? blur) =>
            blur is null
                ? 0
                : blur.Gain
                    * covariance.GaussianGain(Math.Pow(blur.Gain, -1.0 / shape.Length) / Math.Sqrt(4 * Math.PI));
        return covariance is null
            ? 1
            : double.MaxNumber(Least, (Passing(finer) - Passing(coarser)) / (finer.Gain - (coarser?.Gain ?? 0)));
    }

    private double[] Derive(double[] values, int[] axes)
    {
        foreach (int axis in axes.Distinct())
        {
            int order = axes.Count(axis);
            values = work.Along(
                values,
                shape,
                axis,
                shape[axis],
                (line, result) => Differences.Of(order, line, result)
            );
        }

        return values;
    }

    /// <summary>How far a band counts at each cell, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Shares(double[] band, double[] loud, double colour, double width)
    {
        double[] energy = new double[band.Length];
        for (int cell = 0; cell < energy.Length; cell++)
        {
            double precision =
                (1 / (OverData * colour * Math.Abs(loud[cell]) * noise[cell]))
                + (1 / (OverEstimate * shape.Length * spread[cell]));
            energy[cell] = double.MinNumber(band[cell] * band[cell] * precision, MostEnergy);
        }

        // The window holds about as many free values of the band in any dimension.
        double radius = 1 + (Window * width / shape.Length);
        double[] shares = work.Mean(energy, shape, axis => (int)(radius / steps[axis]));
        foreach (ref double share in shares.AsSpan())
        {
            share = 1 - (1 / (1 + (share * share * share)));
        }

        return shares;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(
        double[] slope,
        double[] gain,
        double[] loud,
        double colour,
        double held,
        double[] shares,
        double[] values,
        double[] variances
    )
    {
        for (int cell = 0; cell < slope.Length; cell++)
        {
            double share = shares.Length > 0 ? shares[cell] : 1,
                data = colour * noise[cell],
                passed = spread[cell] > 0 ? 1 / (1 + (data * Math.Abs(loud[cell]) / (held * spread[cell]))) : 0;
            values[cell] += share * slope[cell];
            variances[cell] += share * passed * data * Math.Max(0, gain[cell]);
        }
    }
}
