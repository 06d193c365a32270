using System.Diagnostics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace Composite.Core;

/// <summary>
/// The functions g₀, …, g_m of section 7.1 that prove Theorem 1: far apart in the sup norm, yet too close in
/// Kullback–Leibler divergence for any test to tell apart. Each g_k differs from g₀ in one cell of a lattice on
/// [0, 1]. Distances and integrals are over [−1, 1]^d.
/// </summary>
public abstract record Hypotheses
{
    /// <summary>Gauss–Legendre nodes across a bump, which give about eight digits.</summary>
    private const int BumpNodes = 96;

    private protected Hypotheses(
        int dimension,
        int axes,
        double power,
        Smoothness smoothness,
        double epsilon,
        double l0
    )
    {
        Require.That(l0 is > 0 and < 1, nameof(l0), "above 0 and below 1", l0);
        (Dimension, Smoothness, Epsilon, L0) = (dimension, smoothness, epsilon, l0);
        double side = Math.Ceiling(Math.Pow(Rate.Scale(epsilon), -power)),
            count = Math.Pow(side, axes);
        Require.That(count < long.MaxValue, nameof(epsilon), "large enough for fewer than 2⁶³ hypotheses", epsilon);
        Side = (long)side;
        Count = Enumerable.Repeat(Side, axes).Aggregate((product, next) => product * next);
        Exponent = power * smoothness.Gamma * smoothness.Beta;
    }

    /// <summary>The number of coordinates d.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension { get; }

    /// <summary>The class that the hypotheses lie in.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Smoothness Smoothness { get; }

    /// <summary>The noise level ε.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Epsilon { get; }

    /// <summary>The amplitude L₀. The proof needs it small.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double L0 { get; }

    /// <summary>m, the number of hypotheses beside g₀.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public long Count { get; }

    /// <summary>The power of ε·√ln(1/ε) at which the distance falls: that of the lower bound (45) or (48).</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Exponent { get; }

    /// <summary>The sup distance between any two hypotheses, (43) or (46).</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public abstract double SupDistance { get; }

    /// <summary>The divergence ‖g_k − g₀‖₂²/(2ε²) of any g_k from g₀, (44) or (47).</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public abstract double Divergence { get; }

    /// <summary>What the proof gives for the distance over the rate, for small ε.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal abstract double SeparationConstant { get; }

    /// <summary>The numbers of the family's two equations in the paper.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal (int Separation, int Closeness) Equations => this is RidgeFamily ? (43, 44) : (46, 47);

    /// <summary>q₁, the lattice's cells along an axis.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    private long Side { get; }

    /// <summary>The first family, for d ≥ 2 and any γ, β: a thin ridge, and a small dent in its course.</summary>
    public static Hypotheses Ridges(int dimension, Smoothness smoothness, double epsilon, double l0)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        return new RidgeFamily(Require.AtLeast(dimension, 2), smoothness, epsilon, l0);
    }

    /// <summary>The second family, for γ, β ≤ 1: zero, and one small bump.</summary>
    public static Hypotheses Bumps(int dimension, Smoothness smoothness, double epsilon, double l0)
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        Require.That(smoothness.Regime == Regime.Slow, nameof(smoothness), "such that γ, β ≤ 1", smoothness);
        return new BumpFamily(Require.AtLeast(dimension, 1), smoothness, epsilon, l0);
    }

    /// <summary>g_k, for k from 0 to <see cref="Count"/>. The lattice's last axis varies fastest.</summary>
    public CompositeFunction Function(long k)
    {
        Require.That(k >= 0 && k <= Count, nameof(k), $"from 0 to {Count}", k);
        return new(new(Smoothness.Gamma, Link), new(Dimension, Smoothness.Beta, t => Index(k, t)));
    }

    /// <inheritdoc/>
    public sealed override string ToString() =>
        $"{Count} {(this is RidgeFamily ? "ridges" : "bumps")} "
        + Invariant($"in {Dimension}-D ({Smoothness}), ε = {Epsilon:G4}, L₀ = {L0:G4}");

    private protected abstract double Link(double u);

    private protected abstract double Index(long k, double[] t);

    /// <summary>f₀: smooth, even, 1 at 0, and 0 outside (−½, ½).</summary>
    private static double Bump(double x) => Math.Abs(x) < 0.5 ? Math.Exp(1 - (1 / (1 - (4 * x * x)))) : 0;

    private static double Integrate(Func<double, double> function, double from, double to) =>
        from < to ? GaussLegendreRule.Integrate(function, from, to, BumpNodes) : 0;

    /// <summary>The product of f₀ over the axes from the given one on, in the k-th cell of the lattice.</summary>
    private double CellBump(long k, double[] t, int firstAxis)
    {
        double product = k == 0 ? 0 : 1;
        long rest = k - 1;
        for (int axis = Dimension - 1; axis >= firstAxis; axis--, rest /= Side)
        {
            product *= Bump((t[axis] * Side) - (rest % Side) - 0.5);
        }

        return product;
    }

    private sealed record RidgeFamily : Hypotheses
    {
        /// <summary>Points of a scan across the ridge, which give its greatest shift to about seven digits.</summary>
        private const int ScanPoints = 20_000;

        /// <summary>Chebyshev points that carry a smooth function of the dent's depth.</summary>
        private const int Knots = 24;

        public RidgeFamily(int dimension, Smoothness s, double epsilon, double l0)
            : base(dimension, dimension - 1, 2 / ((2 * s.Gamma * s.Beta) + s.Beta + dimension - 1), s, epsilon, l0) { }

        // In units of h, g₀ is f₀(a) with |a| ≤ Reach, and g_k is f₀(a + w) with w up to L₀/2.
        public override double SupDistance
        {
            get
            {
                double from = Math.Max(-Reach, -1),
                    to = Math.Min(Reach, 0.5),
                    shift = L0 / 2;
                return Amplitude
                    * Enumerable
                        .Range(0, ScanPoints + 1)
                        .Select(i => from + ((to - from) * i / ScanPoints))
                        .Max(a => Math.Max(Bump(a) - Bump(a + shift), Bump(Math.Clamp(0, a, a + shift)) - Bump(a)));
            }
        }

        // The integral over t₁ depends on the others only through the product p of their bumps, and is p² times a
        // smooth function. So the axes are integrated out one by one, at a cost that is linear in d.
        public override double Divergence
        {
            get
            {
                double[] knots = [.. Enumerable.Range(0, Knots).Select(i => (1 - double.CosPi((i + 0.5) / Knots)) / 2)];
                var profile = Interpolate.Polynomial(knots, knots.Select(p => AcrossRidge(L0 * p / 2) / (p * p)));
                for (int axis = 1; axis < Dimension; axis++)
                {
                    var inner = profile;
                    profile = Interpolate.Polynomial(
                        knots,
                        knots.Select(p => Integrate(v => Bump(v) * Bump(v) * inner.Interpolate(p * Bump(v)), -0.5, 0.5))
                    );
                }

                return Math.Pow(Amplitude / Epsilon, 2) / 2 * profile.Interpolate(1) / Count;
            }
        }

        internal override double SeparationConstant => L0 * (1 - Bump(L0 / 2));

        private double H => Math.Pow(Side, -Smoothness.Beta);

        private double Amplitude => L0 * Math.Pow(H, Smoothness.Gamma);

        private double Reach => L0 * Math.Sin(1) / H;

        private protected override double Link(double u) => Amplitude * Bump(u / H);

        private protected override double Index(long k, double[] t) =>
            L0 * (Math.Sin(t[0]) + (H * CellBump(k, t, 1) / 2));

        /// <summary>∫(f₀(a) − f₀(a + w))²dt₁, with a = L₀·sin(t₁)/h.</summary>
        private double AcrossRidge(double w) =>
            H
            / L0
            * Integrate(
                a => Math.Pow(Bump(a) - Bump(a + w), 2) / Math.Sqrt(1 - Math.Pow(a * H / L0, 2)),
                Math.Max(-Reach, -0.5 - w),
                Math.Min(Reach, 0.5)
            );
    }

    private sealed record BumpFamily : Hypotheses
    {
        /// <summary>The link is a pure power up to here.</summary>
        private const double Plateau = 0.25;

        public BumpFamily(int dimension, Smoothness s, double epsilon, double l0)
            : base(dimension, dimension, 2 / ((2 * s.Gamma * s.Beta) + dimension), s, epsilon, l0) =>
            Require.That(Peak <= Plateau, nameof(l0), "small enough, with ε, for every G_k to stay within ¼", l0);

        public override double SupDistance => Link(Peak);

        public override double Divergence =>
            Math.Pow(SupDistance / Epsilon, 2)
            / 2
            / Count
            * Math.Pow(Integrate(v => Math.Pow(Bump(v), 2 * Smoothness.Gamma), -0.5, 0.5), Dimension);

        internal override double SeparationConstant => Math.Pow(L0, Smoothness.Gamma);

        /// <summary>L₀′.</summary>
        private double Factor => Math.Pow(L0, Smoothness.Gamma / (Smoothness.Gamma + 1));

        private double Peak => Factor * Math.Pow(Side, -Smoothness.Beta);

        private protected override double Link(double u)
        {
            // Two flanks of f₀ make a smooth step from 1 on the plateau to 0 at ½.
            double inner = Bump(2 * Math.Max(0, Math.Abs(u) - Plateau));
            double outer = Bump(2 * Math.Min(0, Math.Abs(u) - 0.5));
            return Factor * Math.Pow(Math.Abs(u), Smoothness.Gamma) * inner / (inner + outer);
        }

        private protected override double Index(long k, double[] t) => Peak * CellBump(k, t, 0);
    }
}
