using System.Runtime.CompilerServices;

namespace Composite.Core.Kernels;

/// <summary>Linear systems of a few dozen unknowns. Loading Math.NET would take longer than solving them all.</summary>
internal static class SmallSystem
{
    /// <summary>Gauss and Jordan's elimination, in place, for a positive definite matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<double> matrix, Span<double> vector)
    {
        int n = vector.Length;
        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = 0; row < n; row++)
            {
                double factor = row == pivot ? 0 : matrix[(row * n) + pivot] / matrix[(pivot * n) + pivot];
                vector[row] -= factor * vector[pivot];
                for (int column = pivot; column < n; column++)
                {
                    matrix[(row * n) + column] -= factor * matrix[(pivot * n) + column];
                }
            }
        }

        for (int row = 0; row < n; row++)
        {
            vector[row] /= matrix[(row * n) + row];
        }
    }

    /// <summary>Adds one weighted equation to the normal equations of a least-squares problem.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double> terms, double value, double weight, double[] matrix, double[] vector)
    {
        for (int row = 0; row < terms.Length; row++)
        {
            vector[row] += weight * terms[row] * value;
            AxisProduct.AddMultiple(weight * terms[row], terms, matrix.AsSpan(row * terms.Length, terms.Length));
        }
    }
}
