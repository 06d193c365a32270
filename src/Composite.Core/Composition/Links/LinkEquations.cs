using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.Links;

/// <summary>The normal equations of a spline through the pairs (G, y): all that a link needs of the data.</summary>
internal sealed class LinkEquations
{
    /// <summary>The entries kept of each row of a symmetric band matrix, from the diagonal on.</summary>
    public const int Band = 5;

    /// <summary>Each piece sums a 4 × 4 Gram matrix, a right side, and the squares of y.</summary>
    private const int Sums = Spline.Support + 2;

    public LinkEquations(double[] index, double[] y, double[] weights, int knots, Workload work)
    {
        (Low, High) = Vectors.Range(index);
        High = High > Low ? High : Low + 1;
        (Gram, Right) = (new double[knots * Band], new double[knots]);
        int pieces = knots - Spline.Support + 1;
        var runs = new Vector256<double>[Runs.Count(index.Length)][];
        work.ForRuns(
            index.Length,
            (run, start, end) =>
                runs[run] = Accumulate(
                    index.AsSpan(start..end),
                    y.AsSpan(start..end),
                    weights.AsSpan(start..end),
                    pieces
                )
        );
        foreach (var sums in runs)
        {
            Squares += Gather(sums, pieces);
        }
    }

    public double Low { get; }

    public double High { get; }

    public int Knots => Right.Length;

    public double[] Gram { get; }

    public double[] Right { get; }

    /// <summary>The share of the B-splines that meet no data.</summary>
    public double Vacant => Enumerable.Range(0, Knots).Count(knot => Gram[knot * Band] == 0) / (double)Knots;

    /// <summary>The weighted sum of y².</summary>
    public double Squares { get; }

    /// <summary>The mean of the diagonal, against which penalties are measured.</summary>
    public double Mass { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<double>[] Accumulate(Span<double> index, Span<double> y, Span<double> weights, int pieces)
    {
        var sums = new Vector256<double>[pieces * Sums];
        double low = Low,
            scale = pieces / (High - Low);
        for (int i = 0; i < index.Length; i++)
        {
            double place = (index[i] - low) * scale;
            int piece = Math.Min((int)place, pieces - 1);
            Vector256<double> shapes = Spline.Shapes(place - piece),
                weighted = shapes * weights[i];
            Span<Vector256<double>> sum = sums.AsSpan(piece * Sums, Sums);
            sum[0] += weighted * shapes[0];
            sum[1] += weighted * shapes[1];
            sum[2] += weighted * shapes[2];
            sum[3] += weighted * shapes[3];
            sum[4] += weighted * y[i];
            sum[5] += weighted * (y[i] * y[i]);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gather(Vector256<double>[] sums, int pieces)
    {
        double squares = 0;
        for (int piece = 0; piece < pieces; piece++)
        {
            for (int a = 0; a < Spline.Support; a++)
            {
                for (int b = a; b < Spline.Support; b++)
                {
                    Gram[((piece + a) * Band) + b - a] += sums[(piece * Sums) + a][b];
                }

                Mass += sums[(piece * Sums) + a][a] / Knots;
                Right[piece + a] += sums[(piece * Sums) + 4][a];
            }

            squares += Vector256.Sum(sums[(piece * Sums) + 5]);
        }

        return squares;
    }
}
