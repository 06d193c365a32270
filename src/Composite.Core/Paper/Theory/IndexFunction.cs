using System.Diagnostics;
using System.Numerics.Tensors;
using static System.FormattableString;

namespace Composite.Core;

/// <summary>The inner function G of g = f∘G, with a stated Hölder smoothness β.</summary>
/// <remarks>Indices are equal if they are the same preset, or hold the same delegates.</remarks>
public sealed record IndexFunction
{
    private readonly string formula;
    private readonly Func<double[], double> value;
    private readonly Func<double[], double[]>? gradient;

    /// <summary>What sets this index apart from others with its formula.</summary>
    private readonly object? identity;

    /// <summary>Makes an index of your own. Its smoothness is taken on trust.</summary>
    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="beta">The smoothness β.</param>
    /// <param name="value">G.</param>
    /// <param name="gradient">∇G, or null for central differences.</param>
    public IndexFunction(
        int dimension,
        double beta,
        Func<double[], double> value,
        Func<double[], double[]>? gradient = null
    )
        : this("G(x)", (value, gradient), dimension, beta, value, gradient) { }

    private IndexFunction(
        string formula,
        object? identity,
        int dimension,
        double beta,
        Func<double[], double> value,
        Func<double[], double[]>? gradient
    )
    {
        ArgumentNullException.ThrowIfNull(value);
        (this.formula, this.identity, this.value, this.gradient) = (formula, identity, value, gradient);
        (Dimension, Beta) = (Require.AtLeast(dimension, 1), Require.Positive(beta));
    }

    /// <summary>The number of coordinates.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension { get; }

    /// <summary>The stated smoothness β.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Beta { get; }

    /// <summary>ϑᵀx, the single-index model. It has every smoothness, and states 2.</summary>
    public static IndexFunction Linear(Direction direction)
    {
        ArgumentNullException.ThrowIfNull(direction);
        double[] theta = [.. direction.Components];
        return new($"{direction}·x", direction, theta.Length, 2, x => TensorPrimitives.Dot(theta, x), _ => [.. theta]);
    }

    /// <summary>‖x‖² − radius², which is 0 on a sphere. It has every smoothness, and states 2.</summary>
    public static IndexFunction Sphere(int dimension, double radius)
    {
        double square = Require.NonNegative(radius) * radius;
        return new(
            Invariant($"‖x‖² − {square:G6}"),
            radius,
            dimension,
            2,
            x => TensorPrimitives.Dot(x, x) - square,
            x => [.. x.Select(coordinate => 2 * coordinate)]
        );
    }

    /// <summary>‖x‖^β: of smoothness β at the origin, and no more unless β is an even integer.</summary>
    public static IndexFunction Radial(int dimension, double beta) =>
        new(
            Invariant($"‖x‖^{beta}"),
            null,
            dimension,
            beta,
            x => Math.Pow(TensorPrimitives.Dot(x, x), beta / 2),
            x =>
            {
                double square = TensorPrimitives.Dot(x, x);
                double factor = square == 0 ? 0 : beta * Math.Pow(square, (beta / 2) - 1);
                return [.. x.Select(coordinate => factor * coordinate)];
            }
        );

    /// <summary>ϑᵀx + ‖x‖^β: its level sets bend at the origin as much as the smoothness β allows.</summary>
    public static IndexFunction Curved(Direction direction, double beta)
    {
        var linear = Linear(direction);
        return linear.Plus(Radial(linear.Dimension, beta));
    }

    /// <summary>ϑᵀx plus a lacunary sum of each coordinate: of smoothness β everywhere, for β not an integer.</summary>
    public static IndexFunction Lacunary(Direction direction, double beta)
    {
        var (linear, wave) = (Linear(direction), LinkFunction.Lacunary(beta, nameof(beta)));
        return linear.Plus(
            new(
                Invariant($"Σ lacunary(xₖ; {beta})"),
                null,
                linear.Dimension,
                beta,
                x => x.Sum(wave.ValueAt),
                x => [.. x.Select(wave.DerivativeAt)]
            )
        );
    }

    /// <summary>G at a point, which has one coordinate per axis.</summary>
    public double ValueAt(params ReadOnlySpan<double> point)
    {
        Direction.RequirePoint(point, Dimension);
        return value(point.ToArray());
    }

    /// <summary>∇G at a point. It need not exist unless β is above 1.</summary>
    public double[] GradientAt(params ReadOnlySpan<double> point)
    {
        Direction.RequirePoint(point, Dimension);
        double[] x = point.ToArray();
        double[] result = gradient?.Invoke(x)
            ??
            [
                .. x.Select(
                    (at, axis) =>
                        LinkFunction.CentralDifference(moved => value([.. x[..axis], moved, .. x[(axis + 1)..]]), at)
                ),
            ];
        Require.That(
            result.Length == Dimension,
            nameof(gradient),
            $"{Dimension} long, one per axis",
            $"{result.Length} long"
        );
        return result;
    }

    /// <inheritdoc/>
    public bool Equals(IndexFunction? other) =>
        other is not null
        && (formula, Dimension, Beta) == (other.formula, other.Dimension, other.Beta)
        && Equals(identity, other.identity);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(formula, Dimension, Beta);

    /// <summary>The formula.</summary>
    public override string ToString() => formula;

    private IndexFunction Plus(IndexFunction rough) =>
        new(
            $"{formula} + {rough.formula}",
            identity,
            Dimension,
            rough.Beta,
            x => value(x) + rough.value(x),
            x => [.. GradientAt(x).Zip(rough.GradientAt(x), (a, b) => a + b)]
        );
}
