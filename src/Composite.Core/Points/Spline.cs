namespace Composite.Core.Points;

/// <summary>
/// A penalised cubic spline on even knots (Eilers and Marx), whose penalty has the greatest restricted likelihood.
/// </summary>
/// <param name="Values">The fit at each point.</param>
/// <param name="Freedom">The trace of the smoother.</param>
/// <param name="Risk">Mallows' estimate of the squared error in units of the noise, up to a constant.</param>
internal sealed record Spline(double[] Values, double Freedom, double Risk)
{
    /// <summary>The orders of the differences that are penalised. Higher ones suit smoother curves.</summary>
    private const int LeastOrder = 2,
        MostOrder = 4;

    /// <summary>Entries of a row of the normal equations from the diagonal on.</summary>
    private const int Band = MostOrder + 1;

    private const int FewestPieces = 8;

    /// <summary>Knots are enough once there are so many for each degree of freedom that is used.</summary>
    private const double PiecesPerFreedom = 3;

    /// <summary>The penalties on trial, as natural logarithms of their ratio to the data's mean weight on a knot.</summary>
    private const double LeastPenalty = -10,
        MostPenalty = 18,
        PenaltyStep = 0.5;

    /// <summary>From this temperature on, a mixture is about as good as its best member (Leung and Barron).</summary>
    private const double Temperature = 4;

    /// <summary>The splines of several orders and knots, mixed by their risks, or null if the points are too few.</summary>
    /// <param name="x">The places.</param>
    /// <param name="y">The values, which count only where the precision is above 0.</param>
    /// <param name="precision">One over the variance of each value.</param>
    public static Spline? Fit(double[] x, double[] y, double[] precision)
    {
        int known = precision.Count(weight => weight > 0);
        double[] values = new double[x.Length];
        double total = 0,
            freedom = 0,
            least = double.PositiveInfinity;
        bool enough = false;
        for (int pieces = FewestPieces; !enough && 2 * pieces <= known; pieces *= 2)
        {
            var basis = new Basis(x, y, precision, pieces);
            for (int order = LeastOrder; order <= MostOrder; order++)
            {
                if (basis.Fit(order) is { } spline && double.IsFinite(spline.Risk))
                {
                    double older = Math.Exp(Math.Min(0, spline.Risk - least) / Temperature);
                    least = Math.Min(least, spline.Risk);
                    double weight = Math.Exp((least - spline.Risk) / Temperature);
                    (total, freedom) = ((older * total) + weight, (older * freedom) + (weight * spline.Freedom));
                    values = [.. values.Zip(spline.Values, (sum, value) => (older * sum) + (weight * value))];
                    enough |= spline.Freedom * PiecesPerFreedom < pieces;
                }
            }
        }

        return total > 0 ? new(Array.ConvertAll(values, sum => sum / total), freedom / total, least) : null;
    }

    /// <summary>The normal equations of the B-splines on some knots.</summary>
    private sealed class Basis
    {
        private readonly double[] y,
            precision,
            places,
            right;
        private readonly double[,] gram;
        private readonly int size;
        private readonly double centre,
            energy;

        public Basis(double[] x, double[] y, double[] precision, int pieces)
        {
            (this.y, this.precision, size) = (y, precision, pieces + 3);
            var (from, to) = (x.Min(), x.Max());
            places = Array.ConvertAll(x, at => Math.Min((at - from) / (to - from) * pieces, Math.BitDecrement((double)pieces)));
            (gram, right) = (new double[size, Band], new double[size]);
            int[] known = [.. Enumerable.Range(0, x.Length).Where(point => precision[point] > 0)];
            centre = known.Sum(point => precision[point] * y[point]) / precision.Sum();
            foreach (int point in known)
            {
                double[] shape = Shape(places[point]);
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
                double score = energy - right.Zip(solution, (a, b) => a * b).Sum() + logDeterminant - ((size - order) * log);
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
            double[] values = Array.ConvertAll(places, place => centre + Shape(place).Select((b, at) => b * weights[(int)place + at]).Sum());
            double misfit = values.Select((value, at) => precision[at] > 0 ? precision[at] * Math.Pow(y[at] - value, 2) : 0).Sum();
            return new(values, freedom, misfit + (2 * freedom));
        }

        /// <summary>The four B-splines that are not 0 at a place.</summary>
        private static double[] Shape(double place)
        {
            double t = place % 1,
                s = 1 - t;
            return [s * s * s / 6, (4 - (t * t * (6 - (3 * t)))) / 6, (4 - (s * s * (6 - (3 * s)))) / 6, t * t * t / 6];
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
}
