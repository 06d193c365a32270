using System.Collections.Immutable;
using System.Diagnostics;

namespace Composite.Core;

/// <summary>A unit vector ϑ, with one fixed orthonormal frame M_ϑ. Component k lies along axis k of a grid.</summary>
public sealed record Direction
{
    /// <summary>The vector w of the reflection I − wwᵀ/|w₁|, which takes the first axis to ±ϑ.</summary>
    private readonly double[] mirror;

    /// <summary>Makes the direction of a vector that is not zero.</summary>
    public Direction(params ReadOnlySpan<double> vector)
    {
        double largest = 0,
            sum = 0;
        foreach (double component in vector)
        {
            largest = Math.Max(largest, Math.Abs(Require.Finite(component, nameof(vector))));
        }

        Require.That(largest > 0, nameof(vector), "other than zero", vector.IsEmpty ? "empty" : "zero");
        double[] unit = vector.ToArray();
        foreach (ref double component in unit.AsSpan())
        {
            component /= largest;
            sum += component * component;
        }

        Components = [.. unit.Select(component => component / Math.Sqrt(sum))];
        int sign = Math.Sign(Components.First(component => component != 0));
        mirror = [.. Components.Select(component => sign * component)];
        mirror[0] += 1;
    }

    /// <summary>The components of the unit vector.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<double> Components { get; }

    /// <summary>The number of components.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Dimension => Components.Length;

    /// <summary>The columns of M_ϑ: ϑ, then d − 1 unit vectors across it, which are the same for ϑ and −ϑ.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public ImmutableArray<ImmutableArray<double>> Frame =>
        [
            Components,
            .. Enumerable
                .Range(1, Dimension - 1)
                .Select(column =>
                    mirror
                        .Select((w, row) => (row == column ? 1 : 0) - (w * mirror[column] / mirror[0]))
                        .ToImmutableArray()
                ),
        ];

    /// <summary>(cos, sin) of an angle in radians, on axes 0 and 1: rows and columns of an image.</summary>
    public static Direction OfAngle(double angle) => new(Math.Cos(Require.Finite(angle)), Math.Sin(angle));

    /// <summary>The direction of an axis, counted from 0.</summary>
    public static Direction Axis(int dimension, int axis)
    {
        var vector = new double[Require.AtLeast(dimension, 1)];
        Require.That(axis >= 0 && axis < dimension, nameof(axis), $"from 0 to {dimension - 1}", axis);
        vector[axis] = 1;
        return new(vector);
    }

    /// <summary>M_ϑᵀx: the coordinates of a point along ϑ and across it.</summary>
    public double[] ToFrame(params ReadOnlySpan<double> point)
    {
        RequirePoint(point, Dimension);
        double[] y = Reflect(point.ToArray());
        y[0] = 0;
        for (int axis = 0; axis < y.Length; axis++)
        {
            y[0] += Components[axis] * point[axis];
        }

        return y;
    }

    /// <summary>M_ϑy: the point with these coordinates along ϑ and across it.</summary>
    public double[] FromFrame(params ReadOnlySpan<double> point)
    {
        RequirePoint(point, Dimension);
        double[] x = Reflect([0, .. point[1..]]);
        for (int axis = 0; axis < x.Length; axis++)
        {
            x[axis] += Components[axis] * point[0];
        }

        return x;
    }

    /// <summary>The angle between the two lines, from 0 to π/2. Weights are even, so ϑ and −ϑ are one line.</summary>
    public double AngleTo(Direction other)
    {
        ArgumentNullException.ThrowIfNull(other);
        double[] y = ToFrame(other.Components.AsSpan());
        return Math.Atan2(Math.Sqrt(y.Skip(1).Sum(across => across * across)), Math.Abs(y[0]));
    }

    /// <inheritdoc/>
    public bool Equals(Direction? other) => other is not null && Components.SequenceEqual(other.Components);

    /// <inheritdoc/>
    public override int GetHashCode() => Components.Aggregate(0, HashCode.Combine);

    /// <summary>The components, to four places.</summary>
    public override string ToString() =>
        $"({string.Join(", ", Components.Select(c => FormattableString.Invariant($"{Math.Round(c, 4) + 0.0}")))})";

    /// <summary>Refuses a point that has not one finite coordinate per axis.</summary>
    internal static void RequirePoint(ReadOnlySpan<double> point, int dimension)
    {
        if (point.Length != dimension)
        {
            Require.That(false, nameof(point), $"{dimension} long, one per axis", $"{point.Length} long");
        }

        foreach (double coordinate in point)
        {
            if (!double.IsFinite(coordinate))
            {
                Require.Finite(coordinate, nameof(point));
            }
        }
    }

    private double[] Reflect(double[] vector)
    {
        double share = 0;
        for (int axis = 0; axis < vector.Length; axis++)
        {
            share += mirror[axis] * vector[axis];
        }

        for (int axis = 0; axis < vector.Length; axis++)
        {
            vector[axis] -= share / mirror[0] * mirror[axis];
        }

        return vector;
    }
}
