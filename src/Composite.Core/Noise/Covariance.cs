using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise;

/// <summary>
/// The covariance of stationary noise at each lag, in units of the data's noise. A weight K turns it into the variance
/// Σ C(τ)·Σ K(x)K(x + τ), which is Σ |K̂|²·S in terms of the spectrum.
/// </summary>
internal sealed class Covariance
{
    /// <summary>A covariance below this share of the variance is left out of sums over single lags.</summary>
    private const double Negligible = 2e-4;

    /// <summary>No weight's variance is taken to be below this share of what white noise would give it.</summary>
    private const double LeastGain = 1e-3;

    private readonly Extent reach;
    private readonly Extent sides;
    private readonly double[] values;

    private Covariance(Extent reach, double[] values)
    {
        (this.reach, sides, this.values) = (reach, SidesOf(reach), values);
        List<(Extent, double)> lags = [];
        for (int index = 0; index < values.Length; index++)
        {
            if (Math.Abs(values[index]) > Negligible * Variance)
            {
                Extent at = sides.Cell(index);
                lags.Add((Extent.Of(slot => at[slot] - reach[slot]), values[index]));
            }
        }

        Lags = [.. lags];
    }

    public (Extent Step, double Value)[] Lags { get; }

    public double Variance => values[values.Length / 2];

    public double this[Extent lag]
    {
        get
        {
            Extent at = Extent.Of(slot => lag[slot] + reach[slot]);
            return sides.Contains(at.Layers, at.Rows, at.Columns)
                ? values[sides.Index(at.Layers, at.Rows, at.Columns)]
                : 0;
        }
    }

    /// <summary>That of white noise after a filter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Covariance Of(Grid kernel)
    {
        Extent size = Extent.Of(kernel.Shape.AsSpan(), absent: 1),
            reach = Extent.Of(slot => size[slot] - 1),
            sides = SidesOf(reach);
        double[] values = new double[sides.Count];
        for (int tap = 0; tap < kernel.Count; tap++)
        {
            Extent at = size.Cell(tap);
            for (int row = 0; row < size.Layers * size.Rows; row++)
            {
                int first = sides.Index(
                    reach.Layers - at.Layers + (row / size.Rows),
                    reach.Rows - at.Rows + (row % size.Rows),
                    reach.Columns - at.Columns
                );
                AxisProduct.AddMultiple(
                    kernel.Values[tap],
                    kernel.Values.Slice(row * size.Columns, size.Columns),
                    values.AsSpan(first, size.Columns)
                );
            }
        }

        return new(reach, values);
    }

    /// <summary>Σ K(x)K(x + lag).</summary>
    public static double Overlap(ReadOnlySpan<double> taps, int lag)
    {
        double sum = 0;
        for (int i = Math.Abs(lag); i < taps.Length; i++)
        {
            sum += taps[i] * taps[i - Math.Abs(lag)];
        }

        return sum;
    }

    /// <summary>
    /// For each product of one filter per slot, in row-major order, its variance over what white noise would give.
    /// </summary>
    public double[] Gains(Func<int, double[][]> filters)
    {
        double[] gains = AxisProduct.Apply(values, sides.BySlot((slot, _) =>
        {
            double[][] taps = filters(slot);
            return AxisProduct.Matrix(taps.Length, sides[slot], (k, at) =>
                Overlap(taps[k], at - reach[slot]) / Overlap(taps[k], 0)
            );
        }));
        return Array.ConvertAll(gains, Bounded);
    }

    /// <summary>The same for one weight, given by its overlap with itself at a lag, which is 1 at none.</summary>
    public double Gain(Func<Extent, double> overlap)
    {
        double sum = 0;
        foreach ((Extent step, double value) in Lags)
        {
            sum += value * overlap(step);
        }

        return Bounded(sum);
    }

    /// <summary>The same for a Gaussian weight of this standard deviation, in cells.</summary>
    public double GaussianGain(double width) => Gain(lag => Math.Exp(-lag.SquaredLength / (4 * width * width)));

    /// <summary>That of the means of pairs of cells along some slots, over what white noise would give them.</summary>
    public Covariance Halved(Func<int, bool> halves)
    {
        Extent coarse = Extent.Of(slot => halves(slot) ? (reach[slot] + 1) / 2 : reach[slot]);
        return new(coarse, AxisProduct.Apply(values, sides.BySlot((slot, _) =>
            AxisProduct.Matrix((2 * coarse[slot]) + 1, sides[slot], (to, from) =>
                halves(slot)
                    ? Math.Max(0, 1 - (Math.Abs((2 * (to - coarse[slot])) - (from - reach[slot])) / 2.0))
                    : Math.Max(0, 1 - Math.Abs(to - from))
            )
        )));
    }

    private static Extent SidesOf(Extent reach) => Extent.Of(slot => (2 * reach[slot]) + 1);

    private double Bounded(double gain) => Math.Max(gain, LeastGain * Variance);
}
