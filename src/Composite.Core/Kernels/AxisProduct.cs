using System.Numerics;
using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>Matrices applied along the axes of small row-major arrays of doubles.</summary>
internal static class AxisProduct
{
    /// <summary>A matrix as an array of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Matrix(int rows, int columns, Func<int, int, double> entry)
    {
        double[][] matrix = new double[rows][];
        for (int row = 0; row < rows; row++)
        {
            matrix[row] = new double[columns];
            for (int column = 0; column < columns; column++)
            {
                matrix[row][column] = entry(row, column);
            }
        }

        return matrix;
    }

    /// <summary>One matrix for each leading axis. What follows those axes is carried along, as a batch.</summary>
    public static double[] Apply(double[] values, double[][][] matrices)
    {
        int before = 1;
        foreach (double[][] matrix in matrices)
        {
            values = Along(values, before, matrix);
            before *= matrix.Length;
        }

        return values;
    }

    /// <summary>The matrix along the axis that follows axes of so many cells in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Along(double[] values, int before, double[][] matrix)
    {
        int inputs = matrix[0].Length,
            after = values.Length / before / inputs;
        double[] result = new double[before * matrix.Length * after];
        for (int outer = 0; outer < before; outer++)
        {
            for (int row = 0; row < matrix.Length; row++)
            {
                if (after == 1)
                {
                    result[(outer * matrix.Length) + row] = Dot(matrix[row], values.AsSpan(outer * inputs, inputs));
                    continue;
                }

                Span<double> sum = result.AsSpan(((outer * matrix.Length) + row) * after, after);
                Combine(matrix[row], values.AsSpan(outer * inputs * after, inputs * after), sum);
            }
        }

        return result;
    }

    /// <remarks>
    /// TensorPrimitives has this loop, but compiling it takes longer than a whole survey of the noise.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(double factor, ReadOnlySpan<double> term, Span<double> sum)
    {
        int cell = 0;
        for (; cell <= sum.Length - Vector<double>.Count; cell += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(in sum[cell]) + (Vector.LoadUnsafe(in term[cell]) * factor)).StoreUnsafe(ref sum[cell]);
        }

        for (; cell < sum.Length; cell++)
        {
            sum[cell] += factor * term[cell];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sums = Vector<double>.Zero;
        int cell = 0;
        for (; cell <= first.Length - Vector<double>.Count; cell += Vector<double>.Count)
        {
            sums += Vector.LoadUnsafe(in first[cell]) * Vector.LoadUnsafe(in second[cell]);
        }

        double sum = Vector.Sum(sums);
        for (; cell < first.Length; cell++)
        {
            sum += first[cell] * second[cell];
        }

        return sum;
    }

    /// <summary>Sets a row of zeros to the sum of some rows, each times its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double[] factors, ReadOnlySpan<double> rows, Span<double> sum)
    {
        int lanes = Vector<double>.Count,
            length = sum.Length;
        for (int row = 0; row < factors.Length && length < 4 * lanes; row++)
        {
            AddMultiple(factors[row], rows.Slice(row * length, length), sum);
        }

        // Four sums at once hide the latency of each. The last four overlap those before them.
        for (int cell = 0; cell < length && length >= 4 * lanes; cell += 4 * lanes)
        {
            int start = Math.Min(cell, length - (4 * lanes));
            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            for (int row = 0; row < factors.Length; row++)
            {
                ref readonly double term = ref rows[start + (row * length)];
                Vector<double> factor = new(factors[row]);
                a = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(in term), a);
                b = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(in term, (nuint)lanes), b);
                c = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(in term, (nuint)(2 * lanes)), c);
                d = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(in term, (nuint)(3 * lanes)), d);
            }

            a.StoreUnsafe(ref sum[start]);
            b.StoreUnsafe(ref sum[start + lanes]);
            c.StoreUnsafe(ref sum[start + (2 * lanes)]);
            d.StoreUnsafe(ref sum[start + (3 * lanes)]);
        }
    }
}
