using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;

namespace Composite.Core.Composition.OnPoints;

/// <summary>Matérn's correlation of smoothness 5/2, (1 + r + r²/3) e⁻ʳ, between points in scaled features.</summary>
internal static class Matern
{
    /// <summary>Beyond this distance the correlation is 0 to all digits, and its products would be subnormal.</summary>
    private const double Far = 100;

    public static Dense Scale(Dense points, double[] scales)
    {
        var scaled = new Dense(points.Rows, points.Columns);
        for (int row = 0; row < points.Rows; row++)
        {
            Vectors.Multiply(points.Row(row), scales, scaled.Row(row));
        }

        return scaled;
    }

    /// <summary>The correlations of the rows of one table with those of another.</summary>
    /// <param name="left">The scaled points of the rows.</param>
    /// <param name="across">Those of the columns, transposed.</param>
    /// <param name="result">Receives the correlations.</param>
    /// <param name="slopes">Receives −2 times their derivatives in r², unless it is null.</param>
    /// <remarks>
    /// No entry depends on its place in a vector, so a point's prediction does not depend on the others.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Dense left, Dense across, Dense result, Dense? slopes = null)
    {
        int count = across.Columns,
            lanes = Vector<double>.Count,
            depth = across.Rows,
            padded = count + lanes;
        double[] others = ArrayPool<double>.Shared.Rent(depth * padded),
            values = new double[padded],
            falls = new double[padded];
        for (int k = 0; k < depth; k++)
        {
            across.Row(k).CopyTo(others.AsSpan(k * padded));
            Array.Clear(others, (k * padded) + count, lanes);
        }

        for (int row = 0; row < left.Rows; row++)
        {
            Span<double> point = left.Row(row);
            for (int j = 0; j < count; j += lanes)
            {
                Vector<double> square = default;
                for (int k = 0; k < point.Length; k++)
                {
                    Vector<double> gap = Vector.LoadUnsafe(ref others[(k * padded) + j]) - new Vector<double>(point[k]);
                    square += gap * gap;
                }

                square.CopyTo(values, j);
            }

            for (int j = 0; j < count; j += lanes)
            {
                Vector<double> r = Vector.MinNative(Vector.SquareRoot(new Vector<double>(values, j)), new(Far)),
                    decay = Vector.Exp(-r),
                    near = (Vector<double>.One + r) * decay;
                (near + (r * r * decay * (1.0 / 3))).CopyTo(values, j);
                (near * (1.0 / 3)).CopyTo(falls, j);
            }

            values.AsSpan(0, count).CopyTo(result.Row(row));
            if (slopes is not null)
            {
                falls.AsSpan(0, count).CopyTo(slopes.Row(row));
            }
        }

        ArrayPool<double>.Shared.Return(others);
    }

    /// <summary>The correlations of two sets of scaled points, in borrowed memory.</summary>
    public static Dense Between(Dense left, Dense right)
    {
        var result = Dense.Borrow(left.Rows, right.Rows);
        Fill(left, right.Transpose(), result);
        return result;
    }
}
