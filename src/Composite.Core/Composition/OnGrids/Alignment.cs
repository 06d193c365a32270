using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Composition.OnGrids;

/// <summary>The quadratic forms of <see cref="Starts.Parallel"/>, from the structure tensor of a pilot.</summary>
internal static class Alignment
{
    /// <summary>Where most of a grid is flat, a typical squared slope is this share of the mean one.</summary>
    private const double LeastTypical = 0.1;

    /// <summary>
    /// Smoothing across a central difference by (1, 4, 1) makes its error the same in all directions to second order,
    /// so that fine fringes keep their angle.
    /// </summary>
    private const double Centre = 4;

    /// <param name="basis">The basis on the cells.</param>
    /// <param name="cells">The cells at which gradients are taken.</param>
    /// <param name="pilot">The pilot on the whole grid.</param>
    /// <param name="weights">The cells' weights, of which only 0 counts.</param>
    /// <param name="background">The slopes of what is to be taken from the pilot, per cell, or null.</param>
    /// <param name="work">The threads.</param>
    public static (Dense Crossing, Dense Whole) Of(
        GridBasis basis,
        Subgrid cells,
        double[] pilot,
        double[] weights,
        double[][]? background,
        Workload work
    )
    {
        int rank = cells.Shape.Length,
            count = cells.Count;
        double[][] slopes = Slopes(cells, pilot);
        double[] energy = new double[count],
            product = new double[count];
        for (int axis = 0; axis < rank; axis++)
        {
            if (background is not null)
            {
                Vectors.Add(-1, background[axis], slopes[axis]);
            }

            Vectors.Multiply(slopes[axis], slopes[axis], product);
            Vectors.Add(1, product, energy);
        }

        // Strong edges count little more than typical ones, so that all of the grid has a say.
        double typical =
            Math.Max(Order.Quantile([.. energy], 0.5), LeastTypical * Vectors.Sum(energy) / count) + 1e-300;
        double[] say = Vectors.Of(count, i => weights[i] > 0 ? 1 / (energy[i] + typical) : 0);
        Vectors.Scale(1 / (Vectors.Dot(say, energy) + 1e-300), say);
        Vectors.Multiply(say, energy, energy);

        int size = basis.Terms.Length;
        Dense whole = new(size, size),
            crossing = new(size, size);
        for (int a = 0; a < rank; a++)
        {
            Vectors.Add(1, basis.Gram(energy, a, a, work).Values, whole.Values);
            for (int b = a; b < rank; b++)
            {
                Vectors.Multiply(slopes[a], slopes[b], product);
                Vectors.Multiply(say, product, product);
                Dense along = basis.Gram(product, a, b, work);
                Vectors.Add(-1, along.Values, crossing.Values);
                Vectors.Add(a == b ? 0 : -1, along.Transpose().Values, crossing.Values);
            }
        }

        Vectors.Add(1, whole.Values, crossing.Values);
        return (crossing, whole);
    }

    /// <summary>The gradient at the chosen cells, per cell. At a border it is that of the next cell inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Slopes(Subgrid cells, double[] pilot)
    {
        int rank = cells.Shape.Length,
            count = cells.Count;
        var shape = Extent.Of(cells.Whole, absent: 1);
        double[][] slopes = [new double[count], new double[count], new double[count]];
        double unit = 1 / (2 * (Centre + 2) * (Centre + 2));
        for (int cell = 0; cell < count; cell++)
        {
            var (rest, column) = Math.DivRem(cells.Locate(cell), shape.Columns);
            var (layer, row) = Math.DivRem(rest, shape.Rows);
            for (int i = -1; i <= 1; i++)
            {
                for (int j = -1; j <= 1; j++)
                {
                    int line = shape.Index(Near(layer, i, shape.Layers), Near(row, j, shape.Rows), 0);
                    double left = pilot[line + Near(column, -1, shape.Columns)],
                        right = pilot[line + Near(column, 1, shape.Columns)],
                        mean = unit * (left + right + (Centre * pilot[line + Near(column, 0, shape.Columns)])),
                        p = i == 0 ? Centre : 1,
                        q = j == 0 ? Centre : 1;
                    slopes[0][cell] += i * q * mean;
                    slopes[1][cell] += j * p * mean;
                    slopes[2][cell] += p * q * unit * (right - left);
                }
            }
        }

        return slopes[^rank..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Near(int index, int step, int length) =>
        Math.Max(0, Math.Min(Math.Max(index, 1), length - 2) + step) % length;
}
