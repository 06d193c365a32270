using Composite.Core.Paper.Weights;

namespace Composite.Core;

/// <summary>
/// The balance (17) of bias and noise: the least λ in (0, 1] with C₁λ ≥ s·‖K‖₂, or 1 if there is none.
/// </summary>
public static class Balance
{
    /// <summary>How far inside its range of constant r, relative to ln λ, a root on the range's edge is put.</summary>
    private const double EdgeMargin = 1e-13;

    /// <summary>Enough halvings or thirdings to bring any range of ln λ down to rounding.</summary>
    private const int Iterations = 110;

    /// <summary>
    /// The size λ for the paper's weight, at a noise level 0 &lt; ε &lt; 1 and a constant C₁ above 0.
    /// </summary>
    public static double Paper(int dimension, Smoothness smoothness, double epsilon, double c1) =>
        Solve(dimension, smoothness, epsilon, c1, lightest: false);

    /// <summary>
    /// The size λ for the lightest weight, at a noise level 0 &lt; ε &lt; 1 and a constant C₁ above 0.
    /// </summary>
    public static double Lightest(int dimension, Smoothness smoothness, double epsilon, double c1) =>
        Solve(dimension, smoothness, epsilon, c1, lightest: true);

    private static double Solve(int dimension, Smoothness smoothness, double epsilon, double c1, bool lightest)
    {
        var construction = new Construction(dimension, smoothness);
        double level = Math.Log(Rate.Scale(epsilon)) - Math.Log(Require.Positive(c1));

        // All is in t = ln λ. A weight lies within [−1, 1]^d, so ‖K‖₂ ≥ 2^(−d/2) and no root is below the start.
        double from = level - (dimension * Math.Log(2) / 2);
        while (from < 0)
        {
            double start = from,
                end = construction.NextChange(start);
            int steps = construction.Paper(start).Steps;
            double root = Enumerable
                .Range(1, lightest ? steps - 1 : 0)
                .Select(r => (Func<double, Staircase>)(t => construction.Chain(r, t)))
                .Append(construction.Paper)
                .Min(shape => LeastRoot(t => t - level - shape(t).LogNorm, start, end * (1 + EdgeMargin)));
            if (root <= 0)
            {
                double lambda = Math.Exp(root);
                Require.That(double.IsNormal(lambda), nameof(epsilon), "large enough for a double to hold λ", epsilon);
                return lambda;
            }

            from = end * (1 - EdgeMargin);
        }

        return 1;
    }

    /// <summary>
    /// The least point where a function that rises and then falls is not negative, or infinity. The surplus of one
    /// shape is such a function: the log of each box's volume is concave in ln λ, and steps collapse as λ nears 1.
    /// </summary>
    private static double LeastRoot(Func<double, double> surplus, double from, double to)
    {
        double low = from,
            high = to,
            inside = surplus(from) >= 0 ? from : double.PositiveInfinity;
        for (int i = 0; i < Iterations && double.IsInfinity(inside); i++)
        {
            double left = low + ((high - low) / 3),
                right = high - ((high - low) / 3),
                atRight = surplus(right);
            inside = atRight >= 0 ? right : inside;
            (low, high) = surplus(left) < atRight ? (left, high) : (low, right);
        }

        for (int i = 0; i < Iterations && double.IsFinite(inside); i++)
        {
            double middle = (from + inside) / 2;
            (from, inside) = surplus(middle) >= 0 ? (from, middle) : (middle, inside);
        }

        return inside;
    }
}
