using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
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

    private readonly Field[] own;

    public FilledData(Workshop shop, Lattice lattice, Field data, Field? precision, Field estimate)
    {
        Lattice = lattice;
        if (precision is null)
        {
            (Values, Precision) = (data, shop.Fields.Rent(lattice.Count));
            Precision.Values.Fill(1);
            own = [Precision];
            return;
        }

        (Values, Precision, Variance) = (
            shop.Fields.Rent(lattice.Count),
            precision,
            LocalPolynomial.Mean(lattice, Window).Apply(shop, precision)
        );
        own = [Values, Variance];
        Temper(data.Values, estimate.Values, Variance.Values);
    }

    public Lattice Lattice { get; }

    /// <summary>In units of the noise.</summary>
    public Field Values { get; }

    /// <summary>That of the data, so 0 where the estimate stands in.</summary>
    public Field Precision { get; }

    /// <summary>The variance of the noise in each value, or null if it is 1 everywhere.</summary>
    public Field? Variance { get; }

    public void Dispose() => Field.Dispose(own);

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
