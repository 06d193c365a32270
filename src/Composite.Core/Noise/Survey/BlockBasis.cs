using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Polynomials that are orthonormal on the cells of a block that have a value, in bands of total degree.
/// </summary>
internal sealed class BlockBasis
{
    /// <summary>The highest degree of the trend, which tells nothing about texture or noise.</summary>
    private const int TrendDegree = 2;

    /// <summary>The highest degree of texture. It binds on curves, which have few cells to spare.</summary>
    private const int TextureDegree = 11;

    /// <summary>The share of the dimensions that trend and texture may take: up to degree 7 of 8 × 8 cells.</summary>
    private const double TextureShare = 0.57;

    /// <summary>The share of the dimensions below the split of the fine band: up to degree 9 of 8 × 8 cells.</summary>
    private const double SplitShare = 0.8;

    /// <summary>The share of its energy below which a polynomial is a combination of the earlier ones.</summary>
    private const double Dependent = 1e-12;

    private readonly List<double[]> vectors = [];

    private readonly int trend,
        texture;

    /// <param name="sides">The cells of the block along each axis.</param>
    /// <param name="cells">The cells that have a value, as row-major indices in the block. At least two.</param>
    /// <param name="weights">For each of them, the square root of its precision.</param>
    /// <param name="split">Whether to measure <see cref="BlockEnergies.Decay"/>, which doubles the cost.</param>
    public BlockBasis(int[] sides, ReadOnlySpan<int> cells, ReadOnlySpan<double> weights, bool split)
    {
        int count = cells.Length;
        double[][] coordinates = new double[sides.Length][];
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
        {
            coordinates[axis] = new double[count];
            for (int cell = 0; cell < count; cell++)
            {
                coordinates[axis][cell] = (((2.0 * (cells[cell] / stride % sides[axis])) + 1) / sides[axis]) - 1;
            }
        }

        // Arnoldi's recurrence: a coordinate times the vectors of one degree spans the next. A vector is multiplied
        // only by its own last coordinate and the later ones, which meets each monomial once.
        Append(weights.ToArray());
        List<int> lastAxes = [0];
        trend = texture = 1;
        for (int degree = 1, first = 0; first < vectors.Count; degree++)
        {
            int end = vectors.Count;
            for (; first < end; first++)
            {
                for (int axis = lastAxes[first]; axis < sides.Length; axis++)
                {
                    double[] product = new double[count];
                    for (int cell = 0; cell < count; cell++)
                    {
                        product[cell] = vectors[first][cell] * coordinates[axis][cell];
                    }

                    if (Append(product))
                    {
                        lastAxes.Add(axis);
                    }
                }
            }

            if (degree == 1 ? vectors.Count < count : degree <= TextureDegree && vectors.Count <= TextureShare * count)
            {
                (trend, texture) = (degree <= TrendDegree ? vectors.Count : trend, vectors.Count);
            }
            else if (!split || vectors.Count > SplitShare * count)
            {
                vectors.RemoveRange(end, vectors.Count - end);
                break;
            }
        }
    }

    /// <summary>Splits weighted values into bands, and overwrites them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockEnergies Measure(double level, Span<double> values)
    {
        double slope = 0,
            middle = 0,
            lower = 0;
        for (int index = 0; index < vectors.Count; index++)
        {
            double coefficient = Remove(vectors[index], values),
                energy = coefficient * coefficient;
            slope += index > 0 && index < trend ? energy : 0;
            middle += index >= trend && index < texture ? energy : 0;
            lower += index >= texture ? energy : 0;
        }

        double upper = AxisProduct.Dot(values, values);
        int fine = values.Length - texture;
        double decay = lower / (vectors.Count - texture) / (upper / (values.Length - vectors.Count));
        double spread = (slope + middle + lower + upper) / (values.Length - 1);
        int textured = texture - trend;
        return new BlockEnergies(
            level,
            spread,
            middle / Math.Max(1, textured),
            textured,
            (lower + upper) / fine,
            fine,
            decay
        );
    }

    private bool Append(double[] vector)
    {
        double before = AxisProduct.Dot(vector, vector);
        for (int index = 0; index < vectors.Count; index++)
        {
            Remove(vectors[index], vector);
        }

        double after = AxisProduct.Dot(vector, vector);
        if (after <= Dependent * before)
        {
            return false;
        }

        double scale = 1 / Math.Sqrt(after);
        for (int cell = 0; cell < vector.Length; cell++)
        {
            vector[cell] *= scale;
        }

        vectors.Add(vector);
        return true;
    }

    /// <summary>Takes a unit vector's part out of the values, and returns its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Remove(ReadOnlySpan<double> unit, Span<double> values)
    {
        double size = AxisProduct.Dot(unit, values);
        AxisProduct.AddMultiple(-size, unit, values);
        return size;
    }
}
