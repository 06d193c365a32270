using System.Runtime.CompilerServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// The variance of the noise in many small blocks. Each is split into products of orthogonal polynomials. The terms
/// that the signal touches least measure the noise, and the others tell whether to believe that.
/// </summary>
internal sealed class LocalVariances
{
    /// <summary>The most blocks, in cells.</summary>
    private const int Budget = 270_000;

    /// <summary>The highest total degree of the trend, which tells nothing about texture or noise.</summary>
    private const int TrendDegree = 2;

    /// <summary>The share of the other terms that measure the noise.</summary>
    private const double FineShare = 0.62;

    /// <summary>A term with less than this share of the noise's variance is too uncertain to use.</summary>
    private const double LeastGain = 0.05;

    /// <summary>By the number of long axes, the cells along a block's side.</summary>
    private static readonly int[] Side = [12, 6, 4];

    private readonly double[][][] bases;
    private readonly double[] coefficients;

    public LocalVariances(Excerpts excerpts, double unit)
    {
        int side = Side[excerpts.LongAxes - 1];
        Batch = new BlockBatch(excerpts, side, Budget / (int)Math.Pow(side, excerpts.LongAxes), unit);
        bases = Batch.Sides.BySlot((_, length) => Polynomials(length));
        coefficients = Batch.Count == 0 ? [] : AxisProduct.Apply(Batch.Values, bases);
    }

    public BlockBatch Batch { get; }

    /// <summary>For noise of this correlation, what each band of each block says of the variance.</summary>
    public Bands Measure(Covariance? covariance)
    {
        Extent sides = Batch.Sides;
        double[]? gains = covariance?.Gains(slot => bases[slot]);
        int Degree(int term) => sides.Cell(term) is var at ? at.Layers + at.Rows + at.Columns : 0;
        int[] terms =
        [
            .. Enumerable
                .Range(0, (int)sides.Count)
                .Where(term => Degree(term) > TrendDegree && !(gains?[term] < LeastGain))
                .OrderBy(term => gains is null ? -sides.Cell(term).SquaredLength : Unevenness(term)),
        ];
        int fine = (int)Math.Ceiling(FineShare * terms.Length);
        int[] trend = [.. Enumerable.Range(1, (int)sides.Count - 1).Where(term => Degree(term) <= TrendDegree)];
        return new(
            Energy(terms[..fine], gains),
            fine,
            Energy(terms[fine..], gains),
            terms.Length - fine,
            Energy(trend, gains),
            Peakedness(terms, gains)
        );
    }

    /// <summary>The variance that the median block shows, or NaN if there is none.</summary>
    public double Typical(Covariance covariance) =>
        Batch.Count == 0 ? double.NaN : Order.Quantile(Measure(covariance).Fine, 0.5);

    /// <summary>The discrete Legendre polynomials, by their three-term recurrence.</summary>
    private static double[][] Polynomials(int length)
    {
        double[][] rows = AxisProduct.Matrix(length, length, (degree, _) => degree == 0 ? 1 / Math.Sqrt(length) : 0);
        double Link(double k) => k / 2 * Math.Sqrt(((length * length) - (k * k)) / ((4 * k * k) - 1));
        for (int degree = 1; degree < length; degree++)
        {
            for (int cell = 0; cell < length; cell++)
            {
                double before = degree > 1 ? Link(degree - 1) * rows[degree - 2][cell] : 0;
                rows[degree][cell] = (((cell - ((length - 1) / 2.0)) * rows[degree - 1][cell]) - before) / Link(degree);
            }
        }

        return rows;
    }

    /// <summary>
    /// How far a term's large values lie above its small ones, which signal raises and noise does not.
    /// </summary>
    private double Unevenness(int term)
    {
        double[] sizes = Array.ConvertAll(coefficients[(term * Batch.Count)..((term + 1) * Batch.Count)], Math.Abs);
        return Order.Quantile(sizes, 0.95) / Math.Max(Order.Quantile(sizes, 0.5), 1e-30);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Peakedness(int[] terms, double[]? gains)
    {
        double[] energy = Energy(terms, gains),
            sums = new double[energy.Length];
        double factor = (terms.Length + 2) / (3.0 * terms.Length * terms.Length);
        foreach (int term in terms)
        {
            for (int block = 0; block < sums.Length; block++)
            {
                double value = coefficients[(term * sums.Length) + block],
                    share = value * value / (((gains?[term] ?? 1) * energy[block]) + 1e-60);
                sums[block] += factor * share * share;
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Energy(int[] terms, double[]? gains)
    {
        double[] energy = new double[Batch.Count];
        foreach (int term in terms)
        {
            double factor = 1 / (terms.Length * (gains?[term] ?? 1));
            for (int block = 0; block < energy.Length; block++)
            {
                double value = coefficients[(term * energy.Length) + block];
                energy[block] += factor * value * value;
            }
        }

        return energy;
    }
}

/// <summary>For each block, the mean energy of three sets of terms, over what noise of variance 1 gives them.</summary>
/// <param name="Fine">Of the terms that measure the noise.</param>
/// <param name="FineTerms">Their number.</param>
/// <param name="Texture">Of the terms that show texture.</param>
/// <param name="TextureTerms">Their number.</param>
/// <param name="Trend">Of the slopes and curvatures.</param>
/// <param name="Peakedness">The kurtosis of its terms over that of noise. A pattern fills only a few.</param>
internal sealed record Bands(
    double[] Fine,
    int FineTerms,
    double[] Texture,
    int TextureTerms,
    double[] Trend,
    double[] Peakedness
);
