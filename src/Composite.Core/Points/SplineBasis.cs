using Composite.Core.Kernels;

namespace Composite.Core.Points;

/// <summary>The normal equations of the B-splines on some knots.</summary>
internal sealed class SplineBasis
{
    /// <summary>Entries of a row of the normal equations from the diagonal on.</summary>
    private const int Band = Spline.MostOrder + 1;

    /// <summary>The cubic B-splines that are not 0 at a place.</summary>
    private const int Overlapping = 4;

    /// <summary>
    /// The penalties on trial, as natural logarithms of their ratio to the data's mean weight on a knot.
    /// </summary>
    private const double LeastPenalty = -10,
        MostPenalty = 18,
        PenaltyStep = 0.5;

    private readonly double[] y,
        precision,
        places,
        right;
    private readonly double[,] gram;
    private readonly int size;
    private readonly double centre,
        energy;

    public SplineBasis(double[] x, double[] y, double[] precision, int pieces)
    {
        (this.y, this.precision, size) = (y, precision, pieces + 3);
        var (from, to) = (x.Min(), x.Max());
        places = Array.ConvertAll(x, at =>
            Math.Min((at - from) / (to - from) * pieces, Math.BitDecrement((double)pieces))
        );
        (gram, right) = (new double[size, Band], new double[size]);
        int[] known = [.. Enumerable.Range(0, x.Length).Where(point => precision[point] > 0)];
        centre = known.Sum(point => precision[point] * y[point]) / precision.Sum();
        Span<double> shape = stackalloc double[Overlapping];
        foreach (int point in known)
        {
            Shape(places[point], shape);
            double value = y[point] - centre;
            energy += precision[point] * value * value;
            for (int one = 0, first = (int)places[point]; one < shape.Length; one++)
            {
                right[first + one] += precision[point] * shape[one] * value;
                for (int other = one; other < shape.Length; other++)
                {
                    gram[first + one, other - one] += precision[point] * shape[one] * shape[other];
                }
            }
        }
    }

    public Spline? Fit(int order)
    {
        double[,] penalty = Penalty(order);
        double unit = precision.Sum() / size;
        (double Score, double Log) best = (double.PositiveInfinity, 0);
        for (double log = LeastPenalty; log <= MostPenalty; log += PenaltyStep)
        {
            var (solution, logDeterminant) = Solve(penalty, unit * Math.Exp(log));
            double score =
                energy - AxisProduct.Dot(right, solution) + logDeterminant - ((size - order) * log);
            best = score < best.Score ? (score, log) : best;
        }

        if (double.IsPositiveInfinity(best.Score))
        {
            return null;
        }

        // The determinant's logarithm grows with the penalty's by the freedom that the penalty takes away.
        double Determinant(double shift) => Solve(penalty, unit * Math.Exp(best.Log + shift)).LogDeterminant;
        double freedom = size - ((Determinant(PenaltyStep / 2) - Determinant(-PenaltyStep / 2)) / PenaltyStep);
        double[] weights = Solve(penalty, unit * Math.Exp(best.Log)).Solution;
        double[] values = new double[places.Length];
        Span<double> shape = stackalloc double[Overlapping];
        double misfit = 0;
        for (int point = 0; point < values.Length; point++)
        {
            Shape(places[point], shape);
            values[point] = centre + AxisProduct.Dot(shape, weights.AsSpan((int)places[point], Overlapping));
            double residual = y[point] - values[point];
            misfit += precision[point] > 0 ? precision[point] * residual * residual : 0;
        }

        return new(values, freedom, misfit + (2 * freedom));
    }

    /// <summary>Writes the B-splines that are not 0 at a place.</summary>
    private static void Shape(double place, Span<double> shape)
    {
        double t = place - Math.Floor(place),
            s = 1 - t;
        (shape[0], shape[1]) = (s * s * s / 6, (4 - (t * t * (6 - (3 * t)))) / 6);
        (shape[2], shape[3]) = ((4 - (s * s * (6 - (3 * s)))) / 6, t * t * t / 6);
    }

    private double[,] Penalty(int order)
    {
        double[] difference = [1];
        for (int done = 0; done < order; done++)
        {
            difference = [.. difference.Append(0).Zip(difference.Prepend(0), (a, b) => a - b)];
        }

        double[,] penalty = new double[size, Band];
        for (int first = 0; first + order < size; first++)
        {
            for (int one = 0; one <= order; one++)
            {
                for (int other = one; other <= order; other++)
                {
                    penalty[first + one, other - one] += difference[one] * difference[other];
                }
            }
        }

        return penalty;
    }

    /// <summary>Elimination within the band. The determinant is NaN if rounding has made a pivot negative.</summary>
    private (double[] Solution, double LogDeterminant) Solve(double[,] penalty, double weight)
    {
        double[,] upper = new double[size, Band];
        double[] solution = [.. right];
        double logDeterminant = 0;
        for (int row = 0; row < size; row++)
        {
            for (int offset = 0; offset < Band; offset++)
            {
                upper[row, offset] += gram[row, offset] + (weight * penalty[row, offset]);
            }

            logDeterminant += upper[row, 0] > 0 ? Math.Log(upper[row, 0]) : double.NaN;
            for (int below = 1; below < Band && row + below < size; below++)
            {
                double factor = upper[row, below] / upper[row, 0];
                solution[row + below] -= factor * solution[row];
                for (int offset = below; offset < Band; offset++)
                {
                    upper[row + below, offset - below] -= factor * upper[row, offset];
                }
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            for (int offset = 1; offset < Band && row + offset < size; offset++)
            {
                solution[row] -= upper[row, offset] * solution[row + offset];
            }

            solution[row] /= upper[row, 0];
        }

        return (solution, logDeterminant);
    }
}
