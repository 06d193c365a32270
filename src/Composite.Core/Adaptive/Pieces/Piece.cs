using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// One kind of piece, fitted at every start in a signal: polynomials of up to the third degree in a coordinate,
/// averaged over the degree. The coordinate is the position, or for a cusp the square root of the distance from an end.
/// </summary>
internal sealed class Piece
{
    private const int Terms = 4,
        Moments = (2 * Terms) - 1;

    /// <summary>
    /// A power is left out if the cells that are present leave less than this share of it unexplained.
    /// </summary>
    private const double LeastPivot = 1e-4;

    private readonly double[][] powers = new double[Moments][];

    // By start, from 1 − Length on: the logarithm of the weight, and the polynomial followed by its deviation.
    private readonly double[] scores;
    private readonly float[] polynomials;

    /// <summary>
    /// Takes the signal, each cell's coordinate in [−1, 1], and the cost of the piece before it is fitted.
    /// </summary>
    public Piece(WeightedSignal signal, double[] coordinate, double cost, PieceTuning tuning)
    {
        for (int power = 0; power < Moments; power++)
        {
            powers[power] = Array.ConvertAll(coordinate, t => Math.Pow(t, power));
        }

        Length = coordinate.Length;
        scores = GC.AllocateUninitializedArray<double>(signal.Precision.Length + Length - 1);
        polynomials = GC.AllocateUninitializedArray<float>(scores.Length * (Terms + 1));
        Fit(signal, cost, tuning.Degree + (tuning.DegreePerLog * Math.Log(Length)), 0.5 / tuning.Temperature);
    }

    public int Length { get; }

    /// <summary>
    /// The logarithm of the weight of the piece that starts at a cell, which may lie before the first.
    /// </summary>
    public double Score(int start) => scores[start + Length - 1];

    /// <summary>
    /// Adds a piece's values, times a weight, to the sums of its cells. Its deviation and its weight are the same
    /// throughout, so they are added only to the steps that those sums take at its ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(int start, double weight, double[] values, double[] deviationSteps, double[] weightSteps)
    {
        ReadOnlySpan<float> c = polynomials.AsSpan((start + Length - 1) * (Terms + 1), Terms + 1);
        int cell = Math.Max(start, 0),
            end = Math.Min(start + Length, values.Length);
        deviationSteps[cell] += weight * c[Terms];
        deviationSteps[end] -= weight * c[Terms];
        weightSteps[cell] += weight;
        weightSteps[end] -= weight;
        double[] coordinate = powers[1];
        Vector<double> c0 = new(weight * c[0]),
            c1 = new(weight * c[1]),
            c2 = new(weight * c[2]),
            c3 = new(weight * c[3]);
        for (; cell <= end - Vector<double>.Count; cell += Vector<double>.Count)
        {
            Vector<double> t = new(coordinate, cell - start);
            (new Vector<double>(values, cell) + (c0 + (t * (c1 + (t * (c2 + (t * c3))))))).CopyTo(values, cell);
        }

        for (; cell < end; cell++)
        {
            double t = coordinate[cell - start];
            values[cell] += c0[0] + (t * (c1[0] + (t * (c2[0] + (t * c3[0])))));
        }
    }

    /// <summary>Σ xᵢ·tᵢᵏ for k from 0 to 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PowerSums(ReadOnlySpan<double> x, ReadOnlySpan<double> t, Span<double> sums)
    {
        ReadOnlySpan<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(x),
            points = MemoryMarshal.Cast<double, Vector<double>>(t);
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> value = values[i],
                point = points[i],
                once = value * point,
                twice = once * point;
            a += value;
            b += once;
            c += twice;
            d = Vector.MultiplyAddEstimate(twice, point, d);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d));
        for (int i = values.Length * Vector<double>.Count; i < x.Length; i++)
        {
            double term = x[i];
            for (int power = 0; power < Terms; power++, term *= t[i])
            {
                sums[power] += term;
            }
        }
    }

    /// <summary>
    /// Cholesky's factor of the moments, with its diagonal inverted. It makes the powers orthonormal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Factor(ReadOnlySpan<double> moments, Span<double> factor)
    {
        for (int p = 0; p < Terms; p++)
        {
            for (int q = 0; q <= p; q++)
            {
                double rest = moments[p + q];
                for (int k = 0; k < q; k++)
                {
                    rest -= factor[(p * Terms) + k] * factor[(q * Terms) + k];
                }

                factor[(p * Terms) + q] =
                    q < p ? rest * factor[(q * Terms) + q]
                    : rest > LeastPivot * moments[0] ? 1 / Math.Sqrt(rest)
                    : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(WeightedSignal signal, double cost, double degreeCost, double sharpness)
    {
        Span<double> moments = stackalloc double[Moments],
            factor = stackalloc double[Terms * Terms];
        Span<double> coefficient = stackalloc double[Terms],
            odds = stackalloc double[Terms];
        for (int index = 0; index < scores.Length; index++)
        {
            int start = index + 1 - Length,
                first = Math.Max(start, 0),
                count = Math.Min(start + Length, signal.Precision.Length) - first;
            if (start <= 0 || count < Length || !signal.IsUniform)
            {
                for (int power = 0; power < Moments; power++)
                {
                    moments[power] = TensorPrimitives.Dot<double>(
                        signal.Precision.AsSpan(first, count),
                        powers[power].AsSpan(first - start, count)
                    );
                }

                Factor(moments, factor);
            }

            PowerSums(signal.Weighted.AsSpan(first, count), powers[1].AsSpan(first - start, count), coefficient);
            double explained = 0,
                best = double.NegativeInfinity;
            for (int p = 0; p < Terms; p++)
            {
                double value = coefficient[p];
                for (int q = 0; q < p; q++)
                {
                    value -= factor[(p * Terms) + q] * coefficient[q];
                }

                coefficient[p] = value * factor[(p * Terms) + p];
                explained += coefficient[p] * coefficient[p];
                odds[p] = (sharpness * explained) - (p * degreeCost);
                best = odds[p] > best ? odds[p] : best;
            }

            // Each becomes the weight of its degree or a higher one.
            double total = 0,
                terms = 0;
            for (int p = Terms - 1; p >= 0; p--)
            {
                odds[p] = total += MathF.Exp((float)(odds[p] - best));
            }

            for (int p = Terms - 1; p >= 0; p--)
            {
                terms += odds[p] / total;
                double value = coefficient[p] * odds[p] / total;
                for (int q = p + 1; q < Terms; q++)
                {
                    value -= factor[(q * Terms) + p] * coefficient[q];
                }

                polynomials[(index * (Terms + 1)) + p] = (float)(coefficient[p] = value * factor[(p * Terms) + p]);
            }

            polynomials[(index * (Terms + 1)) + Terms] = (float)Math.Sqrt(terms / (moments[0] + LeastPivot));
            scores[index] =
                best
                + MathF.Log((float)total)
                - cost
                - (sharpness * (signal.Squares[first + count] - signal.Squares[first]));
        }
    }
}

/// <summary>
/// A signal y with precisions p: p, p·y, the sums of p·y² before each cell, and whether p is 1 throughout.
/// </summary>
internal sealed record WeightedSignal(double[] Precision, double[] Weighted, double[] Squares, bool IsUniform);
