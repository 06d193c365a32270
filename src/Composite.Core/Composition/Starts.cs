using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>
/// First guesses at G. Under a link that goes up and down, descent from an arbitrary guess fails. But whatever the
/// link, ∇G is parallel to the gradient of a pilot fit, and the G that comes nearest to that is an eigenvector.
/// </summary>
internal static class Starts
{
    /// <summary>Steps of inverse iteration towards an eigenvector.</summary>
    private const int Iterations = 30;

    /// <summary>Indices that correlate by more than this would end as the same fit.</summary>
    private const double Alike = 0.9995;

    /// <summary>The weights of the prior beside the mean squared sine of the angle between the gradients.</summary>
    private static readonly double[] Stiffnesses = [1e-3, 1e-5];

    /// <summary>The starts within the first few terms, and each of them bent by all terms.</summary>
    /// <param name="terms">The terms of the basis.</param>
    /// <param name="crossing">The quadratic form of the part of ∇G across the pilot's gradient.</param>
    /// <param name="whole">That of all of ∇G, with the same weights, which sum to 1.</param>
    /// <param name="sizes">The numbers of terms to try.</param>
    public static List<double[]> Parallel(Term[] terms, Dense crossing, Dense whole, IEnumerable<int> sizes)
    {
        Cholesky Factor(int size, double stiffness) =>
            new(
                Dense.Of(
                    size,
                    size,
                    (i, j) =>
                        crossing[i, j] + (1e-4 * whole[i, j]) + (i == j ? stiffness / Math.Pow(terms[i].Spread, 2) : 0)
                )
            );

        double[] Iterate(Cholesky factor, int size, double[] vector, int steps)
        {
            for (int step = 0; step < steps; step++)
            {
                double[] last = vector;
                vector = factor.Solve(Vectors.Of(size, i => Vectors.Dot(last, whole.Row(i))));
                Vectors.Scale(1 / Math.Sqrt(Vectors.Dot(vector, vector) + 1e-300), vector);
            }

            return vector;
        }

        Cholesky[] full = [.. Stiffnesses.Select(stiffness => Factor(terms.Length, stiffness))];
        List<double[]> starts = [];
        foreach (int size in sizes.Distinct())
        {
            double[] any = Vectors.Of(size, i => terms[i].Spread * Math.Cos(1 + (i * i))),
                least = Iterate(Factor(size, Stiffnesses[size < terms.Length ? 1 : 0]), size, any, Iterations);
            starts.Add(least);
            starts.AddRange(full.Select(factor => Iterate(factor, terms.Length, least, 1)));
        }

        return starts;
    }

    /// <summary>The start for a monotone link: the data themselves, smoothed.</summary>
    public static double[] Monotone(IBasis basis, Sample sample, Workload work)
    {
        double mean = sample.Mean(sample.Values);
        double[] cells = Vectors.Of(sample.Values.Length, i => sample.Weights[i] * (sample.Values[i] - mean));
        double variance = (Vectors.Dot(cells, sample.Values) / sample.Present) + sample.LeastVariance,
            unit = Math.Sqrt(variance * sample.Present / sample.Mass);
        Dense curvature = basis.Gram(sample.Weights, work);
        double[] pull = basis.Project(cells, work);
        Vectors.Scale(unit * unit / variance, curvature.Values);
        Vectors.Scale(unit / variance, pull);
        return new Ridge(basis.Terms, []).Step(curvature, pull, null, 0, work);
    }

    /// <summary>Runs the distinct fits of least risk for some rounds, side by side, and ranks them again.</summary>
    public static Alternation[] Heat(
        IEnumerable<Alternation> fits,
        int places,
        Action<Alternation, Workload> run,
        Workload work
    )
    {
        List<Alternation> best = [];
        foreach (Alternation fit in fits.OrderBy(Rank))
        {
            if (best.Count < places && !best.Exists(better => Repeats(fit, better)))
            {
                best.Add(fit);
            }
        }

        work.For(best.Count, place => run(best[place], best.Count > 1 ? work with { Threads = 1 } : work));
        return [.. best.OrderBy(Rank)];
    }

    private static bool Repeats(Alternation fit, Alternation other)
    {
        Sample sample = fit.Sample;
        double[] product = new double[fit.Index.Length];
        Vectors.Multiply(fit.Index, other.Index, product);
        double correlation = sample.Mean(product) - (sample.Mean(fit.Index) * sample.Mean(other.Index));
        return (fit.Lighting is null) == (other.Lighting is null) && Math.Abs(correlation) > Alike;
    }

    private static double Rank(Alternation fit) => double.IsNaN(fit.Risk) ? double.PositiveInfinity : fit.Risk;
}
