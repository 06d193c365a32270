using System.Runtime.CompilerServices;
using Composite.Core.Composition.Algebra;
using Composite.Core.Composition.Links;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnGrids;

/// <summary>
/// Numbers the level sets. The smoothest G is the phase of a plain fringe pattern, but it flattens wherever the level
/// sets are intricate. Their mean distance has no such fault, but makes a chirp of fringes whose spacing changes.
/// </summary>
internal static class IndexScale
{
    /// <summary>The cells at which the gradient is taken.</summary>
    private const int Cells = 30_000;

    /// <summary>The knots, and about the degrees of freedom, of the mean gradient as a curve in G.</summary>
    private const int Knots = 96,
        Freedom = 16;

    /// <summary>That curve is kept above this share of its mean, since it reaches 0 at a peak of G.</summary>
    private const double Flattest = 0.1;

    /// <summary>Writes the index on which the link has the lesser risk, and returns that link.</summary>
    public static LinkFit Choose(
        GridModel model,
        Grid grid,
        double[] index,
        Func<double[], LinkFit> fit,
        Sample sample,
        Workload work
    )
    {
        double[] coefficients = model.Basis.Upright(model.Index),
            even = new double[index.Length];
        model.Basis.Evaluate(coefficients, index, work);
        Distance(coefficients, model.Basis.Degree, grid, Vectors.Range(index), work)
            .Evaluate(index, even, new double[index.Length]);
        LinkFit smoothest = fit(Standardise(index)),
            spaced = fit(Standardise(even));
        double price = 2 * sample.Variance(smoothest.Misfit, smoothest.Freedom);
        if (smoothest.Misfit + (price * smoothest.Freedom) <= spaced.Misfit + (price * spaced.Freedom))
        {
            return smoothest;
        }

        even.CopyTo(index, 0);
        return spaced;
    }

    /// <summary>The increasing h for which |∇h(G)| has the same mean on every level set.</summary>
    private static Spline Distance(
        double[] coefficients,
        int degree,
        Grid grid,
        (double Low, double High) range,
        Workload work
    )
    {
        var cells = new Subgrid([.. grid.Shape], Cells);
        var basis = new GridBasis(cells, degree);
        double[] values = new double[cells.Count],
            steepness = new double[cells.Count];
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            basis.Differentiate(coefficients, axis, values, work);
            Vectors.Multiply(values, values, values);
            Vectors.Add(Math.Pow(grid.Spacing.Min() / grid.Spacing[axis], 2), values, steepness);
        }

        steepness = Array.ConvertAll(steepness, Math.Sqrt);
        basis.Evaluate(coefficients, values, work);
        var equations = new LinkEquations(values, steepness, Vectors.Filled(cells.Count, 1), Knots, work);
        Spline mean = new LinkFit(equations, LinkPenalty.Even(2, Knots, Freedom)).Curve;
        double least = (Flattest * Vectors.Sum(steepness) / cells.Count) + 1e-100;
        double[] distance = new double[Knots];
        for (int i = 1; i < Knots; i++)
        {
            double between = double.Lerp(range.Low, range.High, (i - 1.5) / (Knots - 3));
            distance[i] = distance[i - 1] + (1 / Math.Max(mean.At(between).Value, least));
        }

        return new(range.Low, range.High, distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Standardise(double[] values)
    {
        double mean = Vectors.Sum(values) / values.Length;
        foreach (ref double value in values.AsSpan())
        {
            value -= mean;
        }

        Vectors.Scale(1 / Math.Sqrt((Vectors.Dot(values, values) / values.Length) + 1e-300), values);
        return values;
    }
}
