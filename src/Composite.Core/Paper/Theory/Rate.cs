namespace Composite.Core;

/// <summary>Rates of convergence in the sup norm, for any γ, β above 0. Each is a power of s = ε·√ln(1/ε).</summary>
public static class Rate
{
    /// <summary>s = ε·√ln(1/ε), for 0 &lt; ε &lt; 1.</summary>
    public static double Scale(double epsilon)
    {
        Require.That(epsilon is > 0 and < 1, nameof(epsilon), "above 0 and below 1", epsilon);
        return epsilon * Math.Sqrt(-Math.Log(epsilon));
    }

    /// <summary>The power of s in the rate (5).</summary>
    public static double Exponent(int dimension, Smoothness smoothness)
    {
        Require.AtLeast(dimension, 1);
        ArgumentNullException.ThrowIfNull(smoothness);
        double gamma = smoothness.Gamma,
            beta = smoothness.Beta;
        return 2 / (2 + Math.Max(dimension / beta, (Math.Max(beta, 1) + dimension - 1) / beta / gamma));
    }

    /// <summary>
    /// The power of s in the rate that ignores the structure: 2α/(2α + d), α the effective smoothness.
    /// </summary>
    public static double IsotropicExponent(int dimension, Smoothness smoothness)
    {
        Require.AtLeast(dimension, 1);
        ArgumentNullException.ThrowIfNull(smoothness);
        return 2 / (2 + (dimension / smoothness.Effective));
    }

    /// <summary>The rate (5), which no estimator beats (Theorem 1).</summary>
    public static double Minimax(int dimension, Smoothness smoothness, double epsilon) =>
        Math.Pow(Scale(epsilon), Exponent(dimension, smoothness));

    /// <summary>The rate of the best estimator that ignores the structure (section 3.2).</summary>
    public static double Isotropic(int dimension, Smoothness smoothness, double epsilon) =>
        Math.Pow(Scale(epsilon), IsotropicExponent(dimension, smoothness));
}
