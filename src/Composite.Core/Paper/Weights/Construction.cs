namespace Composite.Core.Paper.Weights;

/// <summary>The constructions of section 6.2 for one dimension and smoothness, as functions of t = ln λ ≤ 0.</summary>
internal sealed class Construction
{
    /// <summary>ν of (42), the root of the golden ratio. Each further step in P2 covers ln ν of V(λ).</summary>
    private static readonly double Nu = Math.Sqrt((Math.Sqrt(5) + 1) / 2);

    private readonly int dimension;
    private readonly double gamma;
    private readonly double beta;
    private readonly Zone zone;

    public Construction(int dimension, Smoothness smoothness)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        (this.dimension, gamma, beta) = (dimension, smoothness.Gamma, smoothness.Beta);
        zone = smoothness.Zone(dimension);
    }

    /// <summary>The factor of ln(1/λ) in (41).</summary>
    private double Kappa => (gamma - 1) * (beta - gamma) / (gamma * beta * beta);

    public Staircase Paper(double t) =>
        zone switch
        {
            Zone.P4 => new(dimension, [t / (Math.Min(gamma, 1) * beta)], [t / (Math.Min(gamma, 1) * beta)]),
            Zone.P1 => new(dimension, [t / gamma], [t / (gamma * beta)]),
            _ when dimension == 1 || t == 0 => Chain(1, t),
            Zone.P3 => Chain(ChainSteps(), t),
            _ => V(t) <= 0 ? Chain(2, t) : LogLog(t),
        };

    /// <summary>The least ‖K‖₂ among the paper's weight and the chains with fewer steps.</summary>
    public Staircase Lightest(double t)
    {
        var lightest = Paper(t);
        for (int steps = lightest.Steps - 1; steps >= 1; steps--)
        {
            var chain = Chain(steps, t);
            lightest = chain.LogNorm <= lightest.LogNorm ? chain : lightest;
        }

        return lightest;
    }

    /// <summary>The chain (40). One step is a plain box, and two are the two-step weight (33).</summary>
    public Staircase Chain(int steps, double t)
    {
        double[] u = new double[steps],
            v = new double[steps];
        u[0] = t / gamma;
        v[^1] = (t / beta) - Math.Log(2);
        for (int i = 1; i < steps; i++)
        {
            u[i] = t * Alpha(steps - 1 - i);
            v[i - 1] = (t - ((gamma - 1) * u[i])) / beta;
        }

        return new(dimension, u, v);
    }

    /// <summary>The next ln λ above t at which the paper's weight jumps to another shape, or 0.</summary>
    public double NextChange(double t) =>
        zone == Zone.P2 && dimension > 1 && V(t) > 0 ? -Math.Pow(Nu, LogLogSteps(t) - 2) / Kappa : 0;

    /// <summary>(37).</summary>
    private double Alpha(int k)
    {
        double rho = (dimension - 1) * (gamma - 1) / beta,
            alpha = 1 / beta;
        for (int i = 0; i < k; i++)
        {
            alpha = (alpha * rho) + (1 / beta);
        }

        return alpha;
    }

    /// <summary>(39).</summary>
    private int ChainSteps()
    {
        int steps = 2;
        while (Alpha(steps - 1) < (1 / gamma) - Smoothness.EdgeTolerance)
        {
            steps++;
        }

        return steps;
    }

    /// <summary>(41).</summary>
    private double V(double t) => Math.Log(-Kappa * t);

    private int LogLogSteps(double t) => (int)(V(t) / Math.Log(Nu)) + 2;

    /// <summary>(42), but with the u₁ that (36) requires.</summary>
    private Staircase LogLog(double t)
    {
        int steps = LogLogSteps(t);
        double alpha = V(t) / (steps - 1);
        double[] u = new double[steps],
            v = new double[steps];
        u[0] = t / gamma;
        v[^1] = (t / beta) - Math.Log(2);
        for (int i = 1; i < steps; i++)
        {
            u[i] = (t / gamma) + (beta / (gamma - 1) * Math.Exp(alpha * i));
            v[i - 1] = (t / (gamma * beta)) - (Nu * Math.Exp(alpha * i));
        }

        return new(dimension, u, v);
    }
}
