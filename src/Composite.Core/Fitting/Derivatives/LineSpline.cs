using System.Runtime.CompilerServices;

namespace Composite.Core.Fitting.Derivatives;

/// <summary>
/// A low-pass filter along a line: a quartic spline whose fourth differences are penalised (Eilers and Marx). It passes
/// the frequency ω by 1 / (1 + (ωh)⁸), keeps cubics even at the ends, and takes the same time for any width h.
/// </summary>
internal sealed class LineSpline
{
    /// <summary>The B-splines that reach a cell, which is also the fewest cells that can be smoothed.</summary>
    public const int Band = 5;

    private static readonly double[] FourthDifference = [1, -4, 6, -4, 1];

    private readonly int[] firsts;
    private readonly double[] shapes;

    /// <summary>The normal equations as L·D·Lᵀ: for each row, 1/D and then the column of L below it.</summary>
    private readonly double[] factor;

    public LineSpline(int length, double width)
    {
        int pieces = (int)Math.Ceiling((length - 1) / Math.Max(1, width));
        double step = (length - 1.0) / pieces,
            penalty = Math.Pow(width / step, 2 * (Band - 1)) * step;
        (firsts, shapes, factor) = (new int[length], new double[length * Band], new double[(pieces + Band - 1) * Band]);
        for (int cell = 0; cell < length; cell++)
        {
            firsts[cell] = Math.Min((int)(cell / step), pieces - 1);
            Shape((cell / step) - firsts[cell], shapes.AsSpan(cell * Band, Band));
            Add(firsts[cell], shapes.AsSpan(cell * Band, Band), 1);
        }

        for (int first = 0; first < pieces; first++)
        {
            Add(first, FourthDifference, penalty);
        }

        Factor();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> line, Span<double> result)
    {
        int size = factor.Length / Band;
        double[] weights = new double[size + Band];
        for (int cell = 0; cell < line.Length; cell++)
        {
            for (int k = 0; k < Band; k++)
            {
                weights[firsts[cell] + k] += shapes[(cell * Band) + k] * line[cell];
            }
        }

        for (int row = 0; row < size; row++)
        {
            for (int k = 1; k < Band; k++)
            {
                weights[row + k] -= factor[(row * Band) + k] * weights[row];
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            double weight = weights[row] * factor[row * Band];
            for (int k = Band - 1; k > 0; k--)
            {
                weight -= factor[(row * Band) + k] * weights[row + k];
            }

            weights[row] = weight;
        }

        for (int cell = 0; cell < line.Length; cell++)
        {
            double sum = 0;
            for (int k = 0; k < Band; k++)
            {
                sum += shapes[(cell * Band) + k] * weights[firsts[cell] + k];
            }

            result[cell] = sum;
        }
    }

    /// <summary>The B-splines at a share of the way between two knots, by de Boor's recurrence.</summary>
    private static void Shape(double way, Span<double> values)
    {
        values[0] = 1;
        for (int degree = 1; degree < Band; degree++)
        {
            for (int k = degree; k >= 0; k--)
            {
                double rising = k > 0 ? (way + degree - k) * values[k - 1] : 0;
                values[k] = (rising + ((k + 1 - way) * values[k])) / degree;
            }
        }
    }

    private void Add(int first, ReadOnlySpan<double> terms, double weight)
    {
        for (int one = 0; one < Band; one++)
        {
            for (int other = one; other < Band; other++)
            {
                factor[((first + one) * Band) + other - one] += weight * terms[one] * terms[other];
            }
        }
    }

    private void Factor()
    {
        for (int row = 0, size = factor.Length / Band; row < size; row++)
        {
            Span<double> own = factor.AsSpan(row * Band, Band);
            own[0] = 1 / own[0];
            for (int below = 1; below < Band && row + below < size; below++)
            {
                double multiple = own[below] * own[0];
                for (int k = below; k < Band; k++)
                {
                    factor[((row + below) * Band) + k - below] -= multiple * own[k];
                }

                own[below] = multiple;
            }
        }
    }
}
