using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.OnPoints;

/// <summary>Weighs fits by their leave-one-out residuals.</summary>
internal static class Validation
{
    /// <summary>A leverage is taken to be at most this, since at 1 the residual is 0 over 0.</summary>
    private const double MostLeverage = 0.98;

    /// <summary>Shares are multiples of one over this.</summary>
    private const int Parts = 10;

    /// <summary>The standard errors by which a mixture must beat the first fit alone.</summary>
    private const double Margin = 1;

    public static double LeaveOut(double residual, double leverage) =>
        residual / (1 - Math.Min(leverage, MostLeverage));

    public static double[] Combine(double[][] residuals, double[] shares)
    {
        double[] mixed = new double[residuals[0].Length];
        for (int fit = 0; fit < residuals.Length; fit++)
        {
            Vectors.Add(shares[fit], residuals[fit], mixed);
        }

        return mixed;
    }

    /// <summary>The weighted mean of x · y over the points that x has.</summary>
    public static double MeanProduct(double[] x, double[] y, double[] weights) =>
        Vectors.Dot(Vectors.Of(x.Length, i => x[i] * y[i]), weights) / Vectors.Sum(weights.AsSpan(0, x.Length));

    /// <summary>The shares of the mixture of up to three fits with the least error.</summary>
    public static double[] Mix(double[][] residuals, double[] weights)
    {
        int count = residuals[0].Length;
        double[] Squares(double[] shares)
        {
            double[] mixed = Combine(residuals, shares);
            Vectors.Multiply(mixed, mixed, mixed);
            Vectors.Multiply(mixed, weights, mixed);
            return mixed;
        }

        List<double[]> mixtures = [];
        for (int second = 0; second <= Parts; second++)
        {
            for (int third = 0; third <= (residuals.Length > 2 ? Parts - second : 0); third++)
            {
                mixtures.Add([(Parts - second - third) / (double)Parts, second / (double)Parts, third / (double)Parts]);
            }
        }

        double[] best = mixtures.MinBy(shares => Vectors.Sum(Squares(shares)))!,
            gains = Squares(mixtures[0]);
        Vectors.Add(-1, Squares(best), gains);
        double gain = Vectors.Sum(gains),
            spread = Math.Sqrt(Math.Max(0, Vectors.Dot(gains, gains) - (gain * gain / count)));
        return gain > Margin * spread ? best : mixtures[0];
    }
}
