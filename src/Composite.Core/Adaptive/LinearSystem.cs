namespace Composite.Core;

/// <summary>Systems of a few equations, solved in place. Loading a linear algebra library takes longer than they all do.</summary>
internal static class LinearSystem
{
    /// <summary>Replaces the right-hand side by the solution. The matrix is positive definite, and is overwritten.</summary>
    public static void Solve(Span<double> matrix, Span<double> vector)
    {
        int n = vector.Length;
        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = 0; row < n; row++)
            {
                if (row != pivot)
                {
                    double factor = matrix[(row * n) + pivot] / matrix[(pivot * n) + pivot];
                    for (int column = pivot; column < n; column++)
                    {
                        matrix[(row * n) + column] -= factor * matrix[(pivot * n) + column];
                    }

                    vector[row] -= factor * vector[pivot];
                }
            }
        }

        for (int row = 0; row < n; row++)
        {
            vector[row] /= matrix[(row * n) + row];
        }
    }
}
