using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Tiles;

/// <summary>The map that takes values into single precision, and back. Estimators differ only in the unit.</summary>
/// <param name="Centre">The value that becomes 0.</param>
/// <param name="Unit">The difference that becomes 1. It is above 0.</param>
internal readonly record struct Scale(double Centre, double Unit)
{
    /// <summary>Noise below this share of the spread of the values is beyond single precision.</summary>
    private const double LeastNoise = 2e-6;

    /// <summary>
    /// Centred on the median of a sample, which is reordered, and in units of the noise if that can be.
    /// </summary>
    public static Scale OfNoise(Span<double> sample, double sigma)
    {
        if (sample.IsEmpty)
        {
            return new(0, sigma > 0 ? sigma : 1);
        }

        double centre = Order.Quantile(sample, 0.5),
            unit = Math.Max(sigma, LeastNoise * (Order.Quantile(sample, 0.75) - Order.Quantile(sample, 0.25)));
        return new(
            centre,
            unit > 0 ? unit : Math.Max(LeastNoise * (Order.Quantile(sample, 1) - Order.Quantile(sample, 0)), 1e-300)
        );
    }

    /// <summary>Centred on the middle of a range, and in units of its width or of a least one.</summary>
    public static Scale OfRange(double low, double high, double least)
    {
        double width = Math.Min(Math.Max(high - low, least), double.MaxValue);
        return low <= high ? new((low / 2) + (high / 2), double.IsNormal(width) ? width : 1) : new(0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Standardise(double value) => (value - Centre) / Unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Restore(double standard) => Centre + (Unit * standard);
}
