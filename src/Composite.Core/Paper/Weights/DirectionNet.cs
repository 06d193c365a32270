using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>The directions that section 5 chooses among. Weights are even, so a net covers half the sphere.</summary>
public sealed record DirectionNet
{
    /// <summary>The most directions in a net. The estimator's work grows with the square of their number.</summary>
    internal const int MaxCount = 100_000;

    /// <summary>Makes a net of one or more directions of one dimension.</summary>
    public DirectionNet(IEnumerable<Direction> directions)
    {
        ArgumentNullException.ThrowIfNull(directions);
        Directions = [.. directions.Take(MaxCount + 1)];
        Require.That(Count is >= 1 and <= MaxCount, nameof(directions), $"from 1 to {MaxCount} in number", Count);
        int[] dimensions = [.. Directions.Select(direction => direction.Dimension).Distinct()];
        Require.That(
            dimensions.Length == 1,
            nameof(directions),
            "of one dimension",
            $"of {string.Join(" and ", dimensions)}"
        );
    }

    /// <summary>The directions, in order.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<Direction> Directions { get; }

    /// <summary>The number of directions.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Count => Directions.Length;

    /// <summary>The dimension of each direction.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension => Directions[0].Dimension;

    /// <summary>
    /// N directions spread evenly, starting with the first axis: the angles kπ/N in two dimensions, a Fibonacci
    /// spiral in three, and a low-discrepancy sequence above. One dimension has a single direction, whatever N.
    /// </summary>
    public static DirectionNet Even(int dimension, int count)
    {
        Require.AtLeast(dimension, 1);
        Require.That(count is >= 1 and <= MaxCount, nameof(count), $"from 1 to {MaxCount} directions", count);
        return new(
            Enumerable
                .Range(0, dimension == 1 ? 1 : count)
                .Select(k =>
                    dimension switch
                    {
                        _ when k == 0 => Direction.Axis(dimension, 0),
                        2 => Direction.OfAngle(k * Math.PI / count),
                        3 => OnSpiral(k, count),
                        _ => InSequence(k, dimension),
                    }
                )
        );
    }

    /// <summary>
    /// The ε-net of section 5.1: every unit vector or its opposite is within ε of a member, and the first axis is one.
    /// It is refused if it has more than 100,000 directions.
    /// </summary>
    public static DirectionNet Covering(int dimension, double epsilon)
    {
        double count = CoveringCount(dimension, epsilon);
        Require.That(
            count <= MaxCount,
            nameof(epsilon),
            $"large enough for an ε-net of at most {MaxCount} directions",
            FormattableString.Invariant($"{epsilon:G4}, which needs {count:G6} in {dimension} dimensions")
        );
        if (dimension <= 2)
        {
            return Even(dimension, (int)count);
        }

        // The centres of a lattice on d faces of the cube. Projecting them on the sphere only shortens distances.
        int side = (int)FaceSide(dimension, epsilon),
            perFace = (int)count / dimension;
        return new(
            Enumerable
                .Range(0, (int)count)
                .Select(k =>
                {
                    var vector = new double[dimension];
                    for (int axis = 0, rest = k % perFace; axis < dimension; axis++)
                    {
                        (vector[axis], rest) =
                            axis == k / perFace
                                ? (1, rest)
                                : (2.0 * (((rest + (side / 2)) % side) - (side / 2)) / side, rest / side);
                    }

                    return new Direction(vector);
                })
        );
    }

    /// <inheritdoc/>
    public bool Equals(DirectionNet? other) => other is not null && Directions.SequenceEqual(other.Directions);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, Directions[^1]);

    /// <inheritdoc/>
    public override string ToString() => $"{Count} direction{(Count == 1 ? "" : "s")} in {Dimension}-D";

    /// <summary>The size of <see cref="Covering"/>, without making it.</summary>
    internal static double CoveringCount(int dimension, double epsilon)
    {
        Require.Positive(epsilon);
        return Require.AtLeast(dimension, 1) switch
        {
            1 => 1,
            2 => Math.Ceiling(Math.PI / (4 * Math.Asin(Math.Min(1, epsilon / 2)))),
            _ => dimension * Math.Pow(FaceSide(dimension, epsilon), dimension - 1),
        };
    }

    /// <summary>The least odd number of cells along a face's edge whose half-diagonal is at most ε.</summary>
    private static double FaceSide(int dimension, double epsilon) =>
        (2 * Math.Ceiling(((Math.Sqrt(dimension - 1) / epsilon) - 1) / 2)) + 1;

    private static Direction OnSpiral(int k, int count)
    {
        double height = 1 - ((k + 0.5) / count),
            radius = Math.Sqrt(1 - (height * height));
        var (sin, cos) = Math.SinCos(k * Math.PI * (3 - Math.Sqrt(5)));
        return new(height, radius * cos, radius * sin);
    }

    /// <summary>
    /// A Kronecker sequence in the cube, made Gaussian by Box and Muller's map, and so uniform in direction.
    /// </summary>
    private static Direction InSequence(int k, int dimension)
    {
        const int RootIterations = 40;
        int even = dimension + (dimension % 2);
        double root = 2;
        for (int i = 0; i < RootIterations; i++)
        {
            root = Math.Pow(1 + root, 1.0 / (even + 1));
        }

        return new([
            .. Enumerable
                .Range(0, dimension)
                .Select(axis =>
                    Math.Sqrt(-2 * Math.Log(Uniform(axis & ~1)))
                    * double.CosPi((2 * Uniform(axis | 1)) - (axis % 2 / 2.0))
                ),
        ]);

        double Uniform(int axis) => 1 - ((0.5 + (k * Math.Pow(root, -axis - 1))) % 1);
    }
}
