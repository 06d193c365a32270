using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Noise;
using Composite.Core.Tiles;

namespace Composite.Core.Adaptive;

/// <summary>
/// The data as the later stages see it, with no gaps and no cell far noisier than those around it. An estimate stands
/// in for a missing cell, and in part for a noisy one.
/// </summary>
internal sealed class FilledData : IDisposable
{
    /// <summary>The half-width of the window over which a cell's precision is compared, in cells.</summary>
    private const double Window = 6;

    /// <summary>
    /// A cell with less than this share of the mean precision around it is drawn towards the estimate.
    /// </summary>
    private const float LeastShare = 0.5f;

    /// <summary>The standard deviations, in cells, of the means that <see cref="Loudness"/> tries.</summary>
    private static readonly double[] LoudWidths = [0.1, 0.7, 1.5, 3];

    private readonly List<Field> own = [];

    public FilledData(Workshop shop, Tile tile, Field? precision, Field estimate)
    {
        (Lattice, Covariance, Values) = (tile.Lattice, tile.Covariance, tile.Values);
        Loudness = (float)(Covariance is null ? 1 : LoudWidths.Max(Covariance.GaussianGain));
        Precision = Rent(shop);
        if (precision is null)
        {
            Precision.Values.Fill(1);
        }
        else
        {
            precision.Values.CopyTo(Precision.Values);
            (Values, Variance) = (Rent(shop), LocalPolynomial.Mean(Lattice, Window).Apply(shop, precision));
            own.Add(Variance);
            Temper(tile.Values.Values, estimate.Values, Variance.Values);
        }

        if (tile.Variance is not null)
        {
            shop.Divide(Precision, tile.Variance, 0, Precision);
            if (Variance is not null)
            {
                shop.Multiply(Variance, tile.Variance, Variance);
            }

            Variance ??= tile.Variance;
        }
    }

    /// <summary>The correlation between cells, or null if there is none.</summary>
    public Covariance? Covariance { get; }

    /// <summary>The most that correlation raises the variance of a mean, over its widths. 1 for white noise.</summary>
    public float Loudness { get; }

    public Lattice Lattice { get; }

    /// <summary>In units of the noise.</summary>
    public Field Values { get; }

    /// <summary>One over the variance of the data, so 0 where the estimate stands in.</summary>
    public Field Precision { get; }

    /// <summary>The variance of the noise in each value, or null if it is 1 everywhere.</summary>
    public Field? Variance { get; }

    public void Dispose() => Field.Dispose([.. own]);

    private Field Rent(Workshop shop)
    {
        own.Add(shop.Fields.Rent(Lattice.Count));
        return own[^1];
    }

    /// <summary>Sets the values, and replaces the mean precisions by the variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Temper(ReadOnlySpan<float> data, ReadOnlySpan<float> estimate, Span<float> mean)
    {
        Span<float> values = Values.Values,
            precision = Precision.Values;
        for (int i = 0; i < data.Length; i++)
        {
            mean[i] = precision[i] > 0 ? 1 / Math.Max(precision[i], LeastShare * mean[i]) : 0;
            values[i] = estimate[i] + (MathF.Sqrt(precision[i] * mean[i]) * (data[i] - estimate[i]));
        }
    }
}
