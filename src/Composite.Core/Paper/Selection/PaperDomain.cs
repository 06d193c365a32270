using System.Runtime.CompilerServices;
using Composite.Core.Fitting;
using Composite.Core.Tiles;

namespace Composite.Core.Paper.Selection;

/// <summary>
/// How data map to the paper's model (1): the longest axis spans [−1, 1], and the values span about 1.
/// </summary>
/// <param name="Cell">The size of a cell along each axis.</param>
/// <param name="Values">In units of the range of a light smooth, or of what noise alone would give it.</param>
internal sealed record PaperDomain(double[] Cell, Scale Values)
{
    /// <summary>
    /// The range is that of the medians of blocks with at least this many values, so that no outlier sets it.
    /// </summary>
    private const int BlockValues = 5;

    /// <summary>Blocks grow until noise alone would give their medians at most this share of the range.</summary>
    private const double MostNoiseShare = 0.35;

    /// <summary>Blocks stop growing when this many are left along the longest axis.</summary>
    private const int FewestBlocks = 8;

    /// <summary>The least range, in σ.</summary>
    private const double LeastRange = 0.1;

    /// <summary>Stands for ε = 0. It makes every weight far smaller than a cell.</summary>
    private const double LeastEpsilon = 1e-40;

    /// <summary>Above e^−½ the scale ε·√ln(1/ε) of (17) would fall as the noise grows.</summary>
    private const double GreatestEpsilon = 0.6;

    public static PaperDomain Of(Observation observation)
    {
        var data = observation.Data;
        double longest = 0;
        var cell = new double[data.Rank];
        for (int axis = 0; axis < cell.Length; axis++)
        {
            longest = Math.Max(longest, data.Shape[axis] * data.Spacing[axis]);
        }

        for (int axis = 0; axis < cell.Length; axis++)
        {
            cell[axis] = 2 * (data.Spacing[axis] / longest);
        }

        var shape = Extent.Of(data.Shape.AsSpan(), 1);
        int present = Math.Max(1, data.Count - (observation.Precision?.AsSpan().Count(0f) ?? 0));
        int side = (int)Math.Ceiling(Math.Pow((double)BlockValues * data.Count / present, 1.0 / data.Rank));
        int widest = shape.Longest / FewestBlocks;
        double low,
            high,
            noise;
        while (true)
        {
            (low, high) = RangeOfMedians(data.Values, shape, side, Math.Min(present, 3));

            // The range that the medians of pure noise would have.
            double blocks = Extent.Of(axis => Math.Max(1, shape[axis] / side)).Count;
            noise = 2 * observation.Sigma * Math.Sqrt(Math.PI * Math.Log(blocks + 1) * blocks / present);
            double excess = noise / (MostNoiseShare * (high - low));
            if (!(excess > 1) || side >= widest)
            {
                break;
            }

            side = (int)Math.Min(widest, Math.Ceiling(1.1 * side * Math.Pow(excess, 2.0 / data.Rank)));
        }

        return new(cell, Scale.OfRange(low, high, Math.Max(noise, LeastRange * observation.Sigma)));
    }

    /// <summary>ε = σ·√(cell volume), for a σ on the paper's scale of values.</summary>
    public double Epsilon(double sigma)
    {
        foreach (double size in Cell)
        {
            sigma *= Math.Sqrt(size);
        }

        return Math.Clamp(sigma, LeastEpsilon, GreatestEpsilon);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Low, double High) RangeOfMedians(
        ReadOnlySpan<double> values,
        Extent shape,
        int side,
        int fewest
    )
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        var block = new double[16];
        for (int layer = 0, layerEnd; layer < shape.Layers; layer = layerEnd)
        {
            layerEnd = End(layer, shape.Layers, side);
            for (int row = 0, rowEnd; row < shape.Rows; row = rowEnd)
            {
                rowEnd = End(row, shape.Rows, side);
                for (int column = 0, columnEnd; column < shape.Columns; column = columnEnd)
                {
                    columnEnd = End(column, shape.Columns, side);
                    int count = 0,
                        below = 0,
                        above = 0;
                    for (int a = layer; a < layerEnd; a++)
                    {
                        for (int b = row; b < rowEnd; b++)
                        {
                            foreach (double value in values.Slice(shape.Index(a, b, column), columnEnd - column))
                            {
                                block = count < block.Length ? block : [.. block, .. block];
                                block[count] = value;
                                count += double.IsNaN(value) ? 0 : 1;
                                below += value < low ? 1 : 0;
                                above += value > high ? 1 : 0;
                            }
                        }
                    }

                    // Only a block that lies half outside the range so far can widen it.
                    if (count >= Math.Max(fewest, 1) && 2 * Math.Max(below, above) >= count)
                    {
                        Array.Sort(block, 0, count);
                        double median = (block[(count - 1) / 2] / 2) + (block[count / 2] / 2);
                        (low, high) = (Math.Min(low, median), Math.Max(high, median));
                    }
                }
            }
        }

        return (low, high);
    }

    /// <summary>The last block along an axis takes the remainder too.</summary>
    private static int End(int start, int length, int side) => length - start < 2L * side ? length : start + side;
}
