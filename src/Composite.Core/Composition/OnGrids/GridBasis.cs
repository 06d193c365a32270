using System.Buffers;
using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Products of <see cref="Modes"/> up to a total degree, in order of it. Every sum over the cells is taken an axis at
/// a time, so no matrix of cells by terms is ever formed.
/// </summary>
internal sealed class GridBasis : IBasis
{
    /// <summary>The power of the degree by which coefficients are expected to fall.</summary>
    private const double Decay = 3;

    private readonly Dense[] values,
        slopes,
        transposed,
        pairs;

    /// <summary>For each term, its mode along each axis.</summary>
    private readonly int[][] modes;

    /// <summary>For each term, its place in the box of all products.</summary>
    private readonly int[] places;

    public GridBasis(Subgrid cells, int degree)
    {
        int[] counts =
        [
            .. cells.Whole.Select(length => Math.Min(Math.Min(degree + 1, Modes.Count), Math.Max(2, length / 2))),
        ];
        var axes = counts.Select((count, axis) => Modes.At(cells.Places(axis), count)).ToArray();
        (values, slopes) = ([.. axes.Select(axis => axis.Values)], [.. axes.Select(axis => axis.Slopes)]);
        for (int axis = 0; axis < counts.Length; axis++)
        {
            Vectors.Scale(cells.Whole.Max() / (2.0 * cells.Whole[axis]), slopes[axis].Values);
        }

        transposed = [.. values.Select(axis => axis.Transpose())];
        pairs = [.. values.Select(axis => Pairs(axis, axis))];
        int[][] box =
        [
            [],
        ];
        foreach (int count in counts)
        {
            box = [.. box.SelectMany(head => Enumerable.Range(0, count).Select(mode => (int[])[.. head, mode]))];
        }

        places = [.. Enumerable.Range(1, box.Length - 1).Where(i => box[i].Sum() <= degree).OrderBy(i => box[i].Sum())];
        modes = Array.ConvertAll(places, place => box[place]);
        Terms = Array.ConvertAll(modes, term => new Term(term.Sum(), Math.Pow(term.Sum(), -Decay)));
    }

    public Term[] Terms { get; }

    public int Degree => Terms[^1].Group;

    public void Evaluate(double[] coefficients, double[] values, Workload work) =>
        Contract(Box(coefficients), transposed, values, work);

    /// <summary>The slope along an axis, in units of half the longest side.</summary>
    public void Differentiate(double[] coefficients, int axis, double[] result, Workload work) =>
        Contract(
            Box(coefficients),
            [.. transposed.Select((plain, a) => a == axis ? slopes[a].Transpose() : plain)],
            result,
            work
        );

    public double[] Project(double[] values, Workload work)
    {
        double[] box = new double[Size(this.values)];
        Contract(values, this.values, box, work);
        return Vectors.Of(places.Length, term => box[places[term]]);
    }

    public Dense Gram(double[] weights, Workload work) => Gram(weights, pairs, work);

    /// <summary>The weighted inner products of the slopes along one axis with those along another.</summary>
    public Dense Gram(double[] weights, int left, int right, Workload work) =>
        Gram(
            weights,
            [
                .. values.Select(
                    (plain, axis) => Pairs(axis == left ? slopes[axis] : plain, axis == right ? slopes[axis] : plain)
                ),
            ],
            work
        );

    /// <summary>
    /// The function or its negative, whichever rises along its strongest trend: an axis, or the radius.
    /// </summary>
    public double[] Upright(double[] coefficients)
    {
        double Along(int axis, int mode) =>
            Array.FindIndex(modes, term => term[axis] == mode && term.Sum() == mode) is >= 0 and var term
                ? coefficients[term]
                : 0;
        double[] trends =
        [
            .. values.Select((_, axis) => Along(axis, 1)),
            values.Select((_, axis) => Along(axis, 2)).Sum() / Math.Sqrt(values.Length),
        ];
        double sign = trends.MaxBy(Math.Abs) < 0 ? -1 : 1;
        return Array.ConvertAll(coefficients, value => sign * value);
    }

    /// <summary>The variance of the function at each cell, given the covariance of its coefficients.</summary>
    public void Variance(Dense covariance, double[] result, Workload work)
    {
        double[] box = new double[Size(pairs)];
        for (int s = 0; s < modes.Length; s++)
        {
            for (int t = 0; t < modes.Length; t++)
            {
                box[Place(s, t, pairs)] += covariance[s, t];
            }
        }

        Contract(box, [.. pairs.Select(axis => axis.Transpose())], result, work);
    }

    private static int Size(Dense[] axes) => axes.Aggregate(1, (size, axis) => size * axis.Columns);

    /// <summary>The products of two sets of modes. Of a set with itself, each product is kept once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dense Pairs(Dense left, Dense right)
    {
        int count = left.Columns;
        bool same = left == right;
        var pairs = new Dense(left.Rows, same ? count * (count + 1) / 2 : count * count);
        for (int row = 0, next = 0; row < left.Rows; row++)
        {
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < (same ? i + 1 : count); j++)
                {
                    pairs.Values[next++] = left[row, i] * right[row, j];
                }
            }
        }

        return pairs;
    }

    /// <summary>Multiplies an array by a matrix along each axis, from the last to the first.</summary>
    private static void Contract(double[] source, Dense[] axes, double[] result, Workload work)
    {
        int outer = axes.Aggregate(1, (size, axis) => size * axis.Rows),
            inner = 1;
        work = Runs.Count(Math.Max(outer, Size(axes))) > 1 ? work : work with { Threads = 1 };
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            Dense matrix = axes[axis];
            outer /= matrix.Rows;
            int length = outer * matrix.Columns * inner;
            double[] target = axis == 0 ? result : ArrayPool<double>.Shared.Rent(length);
            Array.Clear(target, 0, length);
            Multiply(source, outer, matrix, inner, target, work);
            if (axis < axes.Length - 1)
            {
                ArrayPool<double>.Shared.Return(source);
            }

            (source, inner) = (target, inner * matrix.Columns);
        }
    }

    private static void Multiply(double[] source, int outer, Dense matrix, int inner, double[] target, Workload work)
    {
        int from = matrix.Rows,
            to = matrix.Columns,
            bands = ((inner == 1 ? outer : to) + Product.Band - 1) / Product.Band;
        work.For(
            inner == 1 ? bands : bands * outer,
            job =>
            {
                int slab = job / bands,
                    first = job % bands * Product.Band;
                if (inner == 1)
                {
                    var size = (Math.Min(Product.Band, outer - first), to, from);
                    Product.Add(
                        size,
                        1,
                        source.AsSpan(first * from),
                        (from, 1),
                        matrix.Values,
                        to,
                        target.AsSpan(first * to),
                        to
                    );
                }
                else
                {
                    var size = (Math.Min(Product.Band, to - first), inner, from);
                    Span<double> part = target.AsSpan(((slab * to) + first) * inner);
                    Product.Add(
                        size,
                        1,
                        matrix.From(0, first),
                        (1, to),
                        source.AsSpan(slab * from * inner),
                        inner,
                        part,
                        inner
                    );
                }
            }
        );
    }

    private double[] Box(double[] coefficients)
    {
        double[] box = new double[Size(values)];
        for (int term = 0; term < places.Length; term++)
        {
            box[places[term]] = coefficients[term];
        }

        return box;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dense Gram(double[] weights, Dense[] products, Workload work)
    {
        double[] box = ArrayPool<double>.Shared.Rent(Size(products));
        Contract(weights, products, box, work);
        var gram = new Dense(modes.Length, modes.Length);
        for (int s = 0; s < modes.Length; s++)
        {
            for (int t = 0; t < modes.Length; t++)
            {
                gram[s, t] = box[Place(s, t, products)];
            }
        }

        ArrayPool<double>.Shared.Return(box);
        return gram;
    }

    /// <summary>The place of a pair of terms in the box of all products of <see cref="Pairs"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private int Place(int s, int t, Dense[] products)
    {
        int place = 0;
        for (int axis = 0; axis < products.Length; axis++)
        {
            int i = modes[s][axis],
                j = modes[t][axis],
                count = values[axis].Columns,
                width = products[axis].Columns,
                high = Math.Max(i, j);
            place *= width;
            place += width == count * count ? (i * count) + j : (high * (high + 1) / 2) + i + j - high;
        }

        return place;
    }
}
