using System.Buffers;
using System.Runtime.CompilerServices;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.Algebra;

/// <summary>A matrix stored by rows.</summary>
internal sealed class Dense(int rows, int columns, double[] values)
{
    /// <summary>Rows that are weighted at a time for a Gram matrix.</summary>
    private const int Slab = 512;

    public Dense(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The entries, and after them anything if the matrix is borrowed or was narrowed.</summary>
    public double[] Values => values;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[(row * columns) + column];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dense Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Dense(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                matrix[row, column] = entry(row, column);
            }
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => values.AsSpan(row * columns, columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> From(int row, int column) => values.AsSpan((row * columns) + column);

    public double[] Column(int column) => Vectors.Of(rows, row => this[row, column]);

    /// <summary>Zeros in pooled memory. Fresh megabytes in every round would cost more than the arithmetic.</summary>
    public static Dense Borrow(int rows, int columns)
    {
        double[] values = ArrayPool<double>.Shared.Rent(checked(rows * columns));
        Array.Clear(values, 0, rows * columns);
        return new(rows, columns, values);
    }

    /// <summary>Ends the life of a borrowed matrix.</summary>
    public void Return() => ArrayPool<double>.Shared.Return(values);

    public Dense Copy() => new(rows, columns, values[..(rows * columns)]);

    /// <summary>Some of the columns, in rising order. They take over this matrix's memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dense Narrow(int[] kept)
    {
        for (int row = 0, next = 0; row < rows; row++)
        {
            foreach (int column in kept)
            {
                values[next++] = this[row, column];
            }
        }

        return new(rows, kept.Length, values);
    }

    public Dense Pick(int[] chosen) => Of(chosen.Length, columns, (row, column) => this[chosen[row], column]);

    /// <summary>The rows from one on, at most so many.</summary>
    public Dense Slice(int first, int most)
    {
        int count = Math.Min(most, rows - first);
        return new(count, columns, From(first, 0)[..(count * columns)].ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dense Transpose()
    {
        var result = new Dense(columns, rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                result[column, row] = this[row, column];
            }
        }

        return result;
    }

    public double[] Times(double[] vector) => Vectors.Of(rows, row => Vectors.Dot(Row(row), vector));

    public double[] TransposeTimes(double[] vector)
    {
        double[] result = new double[columns];
        for (int row = 0; row < rows; row++)
        {
            Vectors.Add(vector[row], Row(row), result);
        }

        return result;
    }

    public Dense Times(Dense right)
    {
        var result = new Dense(rows, right.Columns);
        int width = right.Columns;
        Product.Add((rows, width, columns), 1, values, (columns, 1), right.Values, width, result.Values, width);
        return result;
    }

    /// <summary>Adds factor · v vᵀ.</summary>
    public void AddOuter(double factor, double[] vector)
    {
        for (int row = 0; row < rows; row++)
        {
            Vectors.Add(factor * vector[row], vector, Row(row));
        }
    }

    /// <summary>Aᵀ diag(weights) A.</summary>
    public Dense Gram(ReadOnlySpan<double> weights, Workload work)
    {
        var gram = new Dense(columns, columns);
        AddGram(weights, gram, work);
        gram.Mirror();
        return gram;
    }

    /// <summary>Adds Aᵀ diag(weights) A to the upper triangle of a matrix, and spoils the lower.</summary>
    public void AddGram(ReadOnlySpan<double> weights, Dense gram, Workload work)
    {
        const int Strip = Product.Band / 2;
        double[] weighted = ArrayPool<double>.Shared.Rent(Math.Min(Slab, rows) * columns);
        for (int first = 0; first < rows; first += Slab)
        {
            int depth = Math.Min(Slab, rows - first);
            From(first, 0)[..(depth * columns)].CopyTo(weighted);
            for (int row = 0; row < depth; row++)
            {
                Vectors.Scale(weights[first + row], weighted.AsSpan(row * columns, columns));
            }

            work.For(
                (columns + Strip - 1) / Strip,
                strip =>
                {
                    int i = strip * Strip;
                    var size = (Math.Min(Strip, columns - i), columns - i, depth);
                    Product.Add(
                        size,
                        1,
                        From(first, i),
                        (1, columns),
                        weighted.AsSpan(i),
                        columns,
                        gram.From(i, i),
                        columns
                    );
                }
            );
        }

        ArrayPool<double>.Shared.Return(weighted);
    }

    /// <summary>Copies the upper triangle to the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mirror()
    {
        for (int row = 1; row < rows; row++)
        {
            for (int column = 0; column < row; column++)
            {
                this[row, column] = this[column, row];
            }
        }
    }

    /// <summary>The sum of squares of each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ColumnSquares()
    {
        double[] sums = new double[columns],
            squares = new double[columns];
        for (int row = 0; row < rows; row++)
        {
            Vectors.Multiply(Row(row), Row(row), squares);
            Vectors.Add(1, squares, sums);
        }

        return sums;
    }
}
