using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.Algebra;

/// <summary>A = UᵀU, by panels whose updates are matrix products.</summary>
internal sealed class Cholesky
{
    private const int Panel = 16;

    /// <summary>
    /// A pivot below this share of its diagonal entry is rounding. Its unknown repeats earlier ones, and is held at 0.
    /// </summary>
    private const double Rounding = 1e-13;

    /// <summary>The pivot that holds an unknown at 0.</summary>
    private const double Held = 1e100;

    private readonly Dense upper;
    private readonly int size;

    /// <summary>Overwrites a positive semidefinite matrix, of which only the upper triangle is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(Dense matrix)
    {
        (upper, size) = (matrix, matrix.Rows);
        Span<double> diagonal = stackalloc double[Panel];
        for (int first = 0; first < size; first += Panel)
        {
            int height = Math.Min(Panel, size - first);
            for (int row = 0; row < height; row++)
            {
                diagonal[row] = upper[first + row, first + row];
            }

            Span<double> above = upper.From(0, first);
            Product.Add(
                (height, size - first, first),
                -1,
                above,
                (1, size),
                above,
                size,
                upper.From(first, first),
                size
            );
            for (int row = first; row < first + height; row++)
            {
                Span<double> line = upper.Row(row)[row..];
                for (int k = first; k < row; k++)
                {
                    Vectors.Add(-upper[k, row], upper.Row(k)[row..], line);
                }

                bool sound = line[0] > Rounding * diagonal[row - first] && line[0] > 0;
                double pivot = sound ? Math.Sqrt(line[0]) : Held;
                Vectors.Scale(sound ? 1 / pivot : 0, line);
                line[0] = pivot;
            }
        }
    }

    public double Pivot(int index) => upper[index, index];

    /// <summary>A⁻¹ b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int row = 0; row < size; row++)
        {
            x[row] /= upper[row, row];
            Vectors.Add(-x[row], upper.Row(row)[(row + 1)..], x.AsSpan(row + 1));
        }

        for (int row = size - 1; row >= 0; row--)
        {
            x[row] = (x[row] - Vectors.Dot(upper.Row(row)[(row + 1)..], x.AsSpan(row + 1))) / upper[row, row];
        }

        return x;
    }

    /// <summary>Overwrites B with U⁻ᵀB, so that each column's sum of squares is bᵀA⁻¹b.</summary>
    public Dense Whiten(Dense right, Workload work) => Substitute(right, triangular: false, work);

    /// <summary>The lower triangular W with A⁻¹ = WᵀW, in borrowed memory.</summary>
    public Dense InverseRoot(Workload work)
    {
        var identity = Dense.Borrow(size, size);
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return Substitute(identity, triangular: true, work);
    }

    /// <summary>The diagonal of A⁻¹.</summary>
    public double[] InverseDiagonal(Workload work)
    {
        Dense root = InverseRoot(work);
        double[] diagonal = root.ColumnSquares();
        root.Return();
        return diagonal;
    }

    /// <summary>A⁻¹, in borrowed memory.</summary>
    public Dense Inverse(Workload work)
    {
        Dense root = InverseRoot(work),
            inverse = Dense.Borrow(size, size);
        work.For(
            (size + Product.Band - 1) / Product.Band,
            band =>
            {
                int j = band * Product.Band,
                    width = Math.Min(Product.Band, size - j);
                var extent = (j + width, width, size - j);
                Product.Add(extent, 1, root.From(j, 0), (1, size), root.From(j, j), size, inverse.From(0, j), size);
            }
        );
        root.Return();
        inverse.Mirror();
        return inverse;
    }

    private Dense Substitute(Dense right, bool triangular, Workload work)
    {
        work.For(
            (right.Columns + Product.Band - 1) / Product.Band,
            band => Substitute(right, band * Product.Band, triangular ? band * Product.Band : 0)
        );
        return right;
    }

    /// <summary>Forward substitution in one band of columns, which is 0 above some row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(Dense x, int column, int top)
    {
        int pitch = x.Columns,
            width = Math.Min(Product.Band, pitch - column);
        for (int first = top; first < size; first += Panel)
        {
            int height = Math.Min(Panel, size - first);
            Span<double> known = x.From(top, column),
                next = x.From(first, column);
            Product.Add((height, width, first - top), -1, upper.From(top, first), (1, size), known, pitch, next, pitch);
            for (int row = first; row < first + height; row++)
            {
                Span<double> line = x.From(row, column)[..width];
                Product.Add((1, width, row - first), -1, upper.From(first, row), (1, size), next, pitch, line, pitch);
                Vectors.Scale(1 / upper[row, row], line);
            }
        }
    }
}
