using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>A Matérn process given the data. It is the pilot, and it takes what no composition explains.</summary>
/// <param name="Kernel">Its parameters.</param>
/// <param name="Centres">Points of the data in scaled features, row after row.</param>
/// <param name="Coefficients">The factor on the correlation with each centre.</param>
/// <param name="Weights">The weight of the data that each centre stands for.</param>
internal sealed record Process(Kernel Kernel, double[] Centres, double[] Coefficients, double[] Weights)
{
    /// <summary>Rows whose correlations with the centres are held at once.</summary>
    private const int Slab = 1024;

    private Cholesky? factor;

    private Dense Table => new(Coefficients.Length, Kernel.Scales.Length, Centres);

    /// <summary>Fits points, exactly if each can be a centre, and else by least squares on the first of them.</summary>
    /// <returns>The process, and the leave-one-out residuals of so many of the first points.</returns>
    public static (Process Process, double[] LeftOut) Fit(
        Cloud points,
        Kernel kernel,
        int centres,
        int checks,
        Workload work
    )
    {
        Cloud first = points.Slice(0, centres);
        int size = first.Count;
        Dense table = Matern.Scale(first.Features, kernel.Scales);
        double[] weights = Array.ConvertAll(first.Weights, weight => weight * points.Count / size);
        var process = new Process(kernel, table.Values, new double[size], weights);
        if (size == points.Count)
        {
            double[] alpha = process.Factor().Solve(points.Values),
                diagonal = checks > 0 ? process.Factor().InverseDiagonal(work) : [];
            alpha.CopyTo(process.Coefficients, 0);
            return (process, Vectors.Of(checks, i => alpha[i] / diagonal[i]));
        }

        Dense system = Matern.Between(table, table);
        Vectors.Scale(kernel.Noise, system.Values.AsSpan(0, size * size));
        double[] right = new double[size];
        for (int start = 0; start < points.Count; start += Slab)
        {
            Cloud part = points.Slice(start, Slab);
            Dense design = Matern.Between(Matern.Scale(part.Features, kernel.Scales), table);
            design.AddGram(part.Weights, system, work);
            Vectors.Add(1, design.TransposeTimes(Vectors.Of(part.Count, i => part.Weights[i] * part.Values[i])), right);
            design.Return();
        }

        var normal = new Cholesky(system);
        normal.Solve(right).CopyTo(process.Coefficients, 0);
        Dense held = process.Correlations(points.Features.Slice(0, checks));
        double[] fitted = held.TransposeTimes(process.Coefficients),
            leverage = normal.Whiten(held, work).ColumnSquares();
        held.Return();
        system.Return();
        return (
            process,
            Vectors.Of(checks, i => Validation.LeaveOut(points.Values[i] - fitted[i], points.Weights[i] * leverage[i]))
        );
    }

    /// <summary>The means at some points, and their variances if asked.</summary>
    public (double[] Means, double[]? Variances) At(Dense features, bool variances)
    {
        Dense correlations = Correlations(features);
        double[] means = correlations.TransposeTimes(Coefficients);
        double[]? known = variances ? Factor().Whiten(correlations, Workload.Serial).ColumnSquares() : null;
        correlations.Return();
        return (means, known?.Select(share => Kernel.Variance * Math.Max(1 - share, 0)).ToArray());
    }

    /// <summary>A row for each centre, and a column for each point.</summary>
    private Dense Correlations(Dense features) => Matern.Between(Table, Matern.Scale(features, Kernel.Scales));

    /// <summary>It is made again after loading, since it has the square of the size of all the rest.</summary>
    private Cholesky Factor()
    {
        lock (Weights)
        {
            if (factor is null)
            {
                Dense matrix = Matern.Between(Table, Table);
                for (int i = 0; i < matrix.Rows; i++)
                {
                    matrix[i, i] += Kernel.Noise / Weights[i];
                }

                factor = new Cholesky(matrix);
            }

            return factor;
        }
    }
}
