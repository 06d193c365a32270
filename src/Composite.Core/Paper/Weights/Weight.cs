using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using Composite.Core.Paper.Weights;

namespace Composite.Core;

/// <summary>
/// A weight K of section 6 in the form (36): even, piecewise constant, of integral 1, with r steps.
/// The cube and the slab have one step. Lengths are on the paper's scale, where the data span [−1, 1].
/// </summary>
public sealed record Weight
{
    private Weight(Smoothness smoothness, double lambda, Staircase shape)
        : this(shape.Dimension, smoothness, lambda, shape.LogU.Select(Math.Exp), shape.LogV.Select(Math.Exp)) { }

    private Weight(int dimension, Smoothness smoothness, double lambda, IEnumerable<double> u, IEnumerable<double> v)
    {
        (Smoothness, Lambda, Direction, U, V) = (smoothness, lambda, Direction.Axis(dimension, 0), [.. u], [.. v]);
        RequireHeld(double.IsNormal(U[0]) && double.IsNormal(V[^1]), "half-widths");

        // Heights come from the rounded edges, so that even a very thin step has a mass of exactly ±1.
        var logHeights = new double[(2 * Steps) - 1];
        var pieces = ImmutableArray.CreateBuilder<WeightBox>(logHeights.Length);
        for (int box = 0; box < logHeights.Length; box++)
        {
            var (i, j) = Staircase.Cell(box);
            double from = i > 0 ? U[i - 1] : 0,
                inner = j + 1 < Steps ? V[j + 1] : 0;
            Require.That(
                from < U[i] && inner < V[j],
                nameof(lambda),
                "far enough below 1, and γ far enough from 1 and β, for a double to tell the steps apart",
                FormattableString.Invariant($"{lambda} at γ = {smoothness.Gamma}, β = {smoothness.Beta}")
            );
            logHeights[box] = Staircase.LogHeight(Dimension, Math.Log(U[i] - from), Math.Log(V[j] - inner));
            int sign = i == j ? 1 : -1;
            pieces.Add(new(from, U[i], inner, V[j], sign, sign * Math.Exp(logHeights[box])));
        }

        Pavement = pieces.MoveToImmutable();
        L2 = Math.Exp(Staircase.LogNormOf(logHeights));
        RequireHeld(double.IsNormal(L2), "L2 norm");
    }

    /// <summary>The γ and β that the weight is made for.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Smoothness Smoothness { get; }

    /// <summary>The size λ: the order of the bias when the direction is that of ∇G.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Lambda { get; }

    /// <summary>The orientation ϑ; the first axis until the weight is rotated.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Direction Direction { get; private init; }

    /// <summary>The number of coordinates d.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension => Direction.Dimension;

    /// <summary>The zone of the smoothness in this dimension.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Zone Zone => Smoothness.Zone(Dimension);

    /// <summary>The half-widths u₁ &lt; … &lt; u_r along ϑ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> U { get; }

    /// <summary>The half-widths v₁ &gt; … &gt; v_r across ϑ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> V { get; }

    /// <summary>The number of steps r.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Steps => U.Length;

    /// <summary>∫K, which is 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Integral => Pavement.Sum(box => box.Sign);

    /// <summary>‖K‖₁, which is 2r − 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double L1 => Pavement.Length;

    /// <summary>‖K‖₂. The linear estimate has the standard deviation ε·‖K‖₂.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double L2 { get; }

    /// <summary>The 2r − 1 pieces Π(1,1), Π(2,1), Π(2,2), … Refused if a double cannot hold their heights.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<WeightBox> Boxes
    {
        get
        {
            RequireHeld(Pavement.All(box => double.IsNormal(box.Height)), "values");
            return Pavement;
        }
    }

    /// <summary>The pieces, whose heights may have overflowed.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal ImmutableArray<WeightBox> Pavement { get; }

    /// <summary>The paper's weight, for γ, β ≤ 2 and 0 &lt; λ ≤ 1.</summary>
    public static Weight Create(int dimension, Smoothness smoothness, double lambda) =>
        new(smoothness, lambda, new Construction(dimension, smoothness).Paper(LogSize(lambda)));

    /// <summary>
    /// The weight of least ‖K‖₂ among the paper's and the chains (40) with fewer steps. Its bias is O(λ) too.
    /// It differs from the paper's in P2 and P3, where at usual sizes it is a plain box with far less variance.
    /// </summary>
    public static Weight Lightest(int dimension, Smoothness smoothness, double lambda) =>
        new(smoothness, lambda, new Construction(dimension, smoothness).Lightest(LogSize(lambda)));

    /// <summary>The generic construction (36), from half-widths of your own.</summary>
    /// <param name="dimension">d. In one dimension there can be only one step.</param>
    /// <param name="smoothness">The γ and β that checks hold the weight to.</param>
    /// <param name="lambda">The size λ that checks hold the weight to.</param>
    /// <param name="u">Increasing half-widths along ϑ.</param>
    /// <param name="v">As many decreasing half-widths across ϑ.</param>
    public static Weight OfSteps(
        int dimension,
        Smoothness smoothness,
        double lambda,
        IReadOnlyList<double> u,
        IReadOnlyList<double> v
    )
    {
        ArgumentNullException.ThrowIfNull(smoothness);
        ArgumentNullException.ThrowIfNull(u);
        ArgumentNullException.ThrowIfNull(v);
        LogSize(lambda);
        Require.That(u.Count > 0 && Increasing(u), nameof(u), "one or more increasing numbers above 0", List(u));
        Require.That(
            v.Count == u.Count && Increasing(v.Reverse()),
            nameof(v),
            $"{u.Count} decreasing numbers above 0",
            List(v)
        );
        Require.That(dimension != 1 || u.Count == 1, nameof(u), "one number in one dimension", List(u));
        return new(dimension, smoothness.RequireWeight(), lambda, u, v);

        static bool Increasing(IEnumerable<double> sizes) =>
            sizes.Prepend(0).Zip(sizes, (lower, upper) => lower < upper && double.IsNormal(upper)).All(holds => holds);
    }

    /// <summary>The same weight with the orientation ϑ: K(M_ϑᵀx). It replaces any earlier orientation.</summary>
    public Weight Rotate(Direction direction)
    {
        ArgumentNullException.ThrowIfNull(direction);
        Require.That(
            direction.Dimension == Dimension,
            nameof(direction),
            $"of dimension {Dimension}, like the weight",
            $"of dimension {direction.Dimension}"
        );
        return this with { Direction = direction };
    }

    /// <summary>K at a point, which has one coordinate per axis.</summary>
    public double ValueAt(params ReadOnlySpan<double> point)
    {
        double[] y = Direction.ToFrame(point);
        double along = Math.Abs(y[0]),
            nearest = double.PositiveInfinity,
            farthest = 0;
        foreach (double coordinate in y.AsSpan(1))
        {
            nearest = Math.Min(nearest, Math.Abs(coordinate));
            farthest = Math.Max(farthest, Math.Abs(coordinate));
        }

        foreach (var box in Boxes)
        {
            if (along >= box.AlongFrom && along < box.AlongTo && nearest >= box.AcrossFrom && farthest < box.AcrossTo)
            {
                return box.Height;
            }
        }

        return 0;
    }

    /// <summary>
    /// [K∗g](x) = ∫K(t − x)g(t)dt, the mean of the linear estimate, by a Gauss–Legendre rule on each box.
    /// It takes up to 20,000 values of g: 16 a side in one or two dimensions, fewer above.
    /// </summary>
    public double Apply(Func<double[], double> function, params ReadOnlySpan<double> point)
    {
        ArgumentNullException.ThrowIfNull(function);
        Direction.RequirePoint(point, Dimension);
        return new Quadrature(this, Quadrature.DefaultBudget).Apply(function, point.ToArray());
    }

    /// <inheritdoc/>
    public bool Equals(Weight? other) =>
        other is not null
        && (Smoothness, Lambda, Direction) == (other.Smoothness, other.Lambda, other.Direction)
        && U.SequenceEqual(other.U)
        && V.SequenceEqual(other.V);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Smoothness, Lambda, Direction, Steps);

    /// <summary>The shape, the parameters and the half-widths.</summary>
    public override string ToString()
    {
        string shape =
            Steps > 1 ? $"{Steps} steps"
            : U[0] == V[0] ? "Cube"
            : Zone == Zone.P1 ? "Slab"
            : "Box";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{shape} in {Zone} ({Smoothness}), λ = {Lambda:G4}, u = {List(U)}, v = {List(V)}, along {Direction}"
        );
    }

    internal static double LogSize(double lambda)
    {
        Require.That(lambda is > 0 and <= 1, nameof(lambda), "above 0 and at most 1", lambda);
        return Math.Log(lambda);
    }

    private static string List(IEnumerable<double> sizes) =>
        $"[{string.Join("; ", sizes.Select(size => size.ToString("G4", CultureInfo.InvariantCulture)))}]";

    private void RequireHeld(bool held, string what)
    {
        if (!held)
        {
            string allowed = $"large enough for a double to hold the weight's {what} at {Smoothness}, d = {Dimension}";
            Require.That(false, "lambda", allowed, Lambda);
        }
    }
}
