using System.Runtime.CompilerServices;

namespace Composite.Core.Composition.Links;

/// <summary>The penalised spline for one penalty. Its cost is linear in the knots.</summary>
internal sealed class LinkFit
{
    private const int Band = LinkEquations.Band;

    /// <summary>The degrees of freedom over which the evidence for a local penalty fades by a factor of e.</summary>
    private const double Reach = 1;

    /// <summary>Keeps the equations regular where no data are, as a share of the mass.</summary>
    private const double Jitter = 1e-10;

    /// <summary>The share of a diagonal entry that rounding can take.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The band of the inverse of the penalised equations.</summary>
    private readonly double[] inverse;

    public LinkFit(LinkEquations equations, LinkPenalty penalty)
    {
        (Equations, Penalty) = (equations, penalty);

        // Across a long stretch without data, a penalty of high order can be singular to rounding. Then the diagonal
        // grows until it is not.
        double lift = 0;
        do
        {
            double[] factor = [.. equations.Gram],
                c = [.. equations.Right];
            penalty.AddTo(factor, equations.Mass);
            bool definite = Eliminate(factor, c, lift, (Jitter * equations.Mass) + double.Epsilon);
            inverse = Substitute(factor, c);
            Curve = new Spline(equations.Low, equations.High, c);
            (Misfit, Freedom) = Measure(c);
            lift = definite && Freedom >= 0 && Freedom <= equations.Knots ? 1 : Math.Max(10 * lift, Rounding);
        } while (lift < Math.Sqrt(Rounding));
    }

    public LinkEquations Equations { get; }

    public LinkPenalty Penalty { get; }

    public Spline Curve { get; }

    /// <summary>The weighted sum of squared residuals.</summary>
    public double Misfit { get; }

    /// <summary>The trace of the smoother.</summary>
    public double Freedom { get; }

    /// <summary>The posterior variance of the curve at a point, for noise of variance 1.</summary>
    public double Variance(double at)
    {
        var (first, shapes) = Curve.Locate(at);
        return Form(first, [shapes[0], shapes[1], shapes[2], shapes[3]]);
    }

    /// <summary>
    /// MacKay's step towards the penalty of greatest evidence: the freedom that the differences use, over their
    /// squares. A local penalty takes both sums over a window that holds a few degrees of freedom, so the window is
    /// short at a cusp and long where the curve is plain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinkPenalty Learn(double variance, bool local)
    {
        double[] stencil = Penalty.Stencil,
            c = Curve.Coefficients;
        int count = Penalty.Weights.Length;
        double[] used = new double[count],
            squares = new double[count],
            fading = new double[count],
            weights = new double[count],
            behind = new double[count];
        double sumUsed = 0,
            sumSquares = 0;
        for (int j = 0; j < count; j++)
        {
            double difference = 0;
            for (int a = 0; a < stencil.Length; a++)
            {
                difference += stencil[a] * c[j + a];
            }

            used[j] = Math.Clamp(1 - (Equations.Mass * Penalty.Weights[j] * Form(j, stencil)), 1e-9, 1);
            squares[j] = difference * difference;
            fading[j] = local ? 1 / (1 + (used[j] / Reach)) : 1;
            (weights[j], behind[j]) = (sumUsed, sumSquares);
            (sumUsed, sumSquares) = (fading[j] * (sumUsed + used[j]), fading[j] * (sumSquares + squares[j]));
        }

        (sumUsed, sumSquares) = (0, 0);
        for (int j = count - 1; j >= 0; j--)
        {
            (sumUsed, sumSquares) = (sumUsed + used[j], sumSquares + squares[j]);
            double weight = variance * (weights[j] + sumUsed) / (((behind[j] + sumSquares) * Equations.Mass) + 1e-300);
            weights[j] = Math.Clamp(weight, LinkPenalty.Slackest, LinkPenalty.Stiffest);
            (sumUsed, sumSquares) = (fading[j] * sumUsed, fading[j] * sumSquares);
        }

        return new(Penalty.Order, local, weights);
    }

    /// <summary>LDLᵀ in place, with forward substitution. It tells whether all pivots were positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Eliminate(double[] band, double[] right, double lift, double jitter)
    {
        bool definite = true;
        for (int i = 0; i < band.Length; i += Band)
        {
            band[i] += (lift * band[i]) + jitter;
        }

        for (int i = 0; i < right.Length; i++)
        {
            Span<double> row = band.AsSpan(i * Band, Math.Min(Band, right.Length - i));
            definite &= row[0] > 0;
            row[0] = 1 / row[0];
            for (int a = 1; a < row.Length; a++)
            {
                double share = row[a] * row[0];
                for (int b = a; b < row.Length; b++)
                {
                    band[((i + a) * Band) + b - a] -= share * row[b];
                }

                right[i + a] -= share * right[i];
                row[a] = share;
            }
        }

        return definite;
    }

    /// <summary>Back substitution, and the band of the inverse by Takahashi's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Substitute(double[] band, double[] x)
    {
        double[] inverse = new double[band.Length];
        for (int i = x.Length - 1; i >= 0; i--)
        {
            Span<double> row = band.AsSpan(i * Band, Math.Min(Band, x.Length - i));
            double value = x[i] * row[0],
                diagonal = row[0];
            for (int b = 1; b < row.Length; b++)
            {
                double sum = 0;
                for (int a = 1; a < row.Length; a++)
                {
                    sum -= row[a] * inverse[a < b ? ((i + a) * Band) + b - a : ((i + b) * Band) + a - b];
                }

                inverse[(i * Band) + b] = sum;
                diagonal -= row[b] * sum;
                value -= row[b] * x[i + b];
            }

            (x[i], inverse[i * Band]) = (value, diagonal);
        }

        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Misfit, double Freedom) Measure(double[] c)
    {
        double[] gram = Equations.Gram;
        double misfit = Equations.Squares,
            freedom = 0;
        for (int i = 0; i < c.Length; i++)
        {
            misfit -= 2 * c[i] * Equations.Right[i];
            for (int b = 0; b < Math.Min(Spline.Support, c.Length - i); b++)
            {
                double entry = (b == 0 ? 1 : 2) * gram[(i * Band) + b];
                misfit += entry * c[i] * c[i + b];
                freedom += entry * inverse[(i * Band) + b];
            }
        }

        return (Math.Max(misfit, 0), freedom);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Form(int first, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int a = 0; a < vector.Length; a++)
        {
            int row = (first + a) * Band;
            double inner = 0.5 * vector[a] * inverse[row];
            for (int b = a + 1; b < vector.Length; b++)
            {
                inner += vector[b] * inverse[row + b - a];
            }

            sum += 2 * vector[a] * inner;
        }

        return sum;
    }
}
