using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition;

/// <summary>Coefficients under a Gaussian prior, whose variance in each group follows MacKay's evidence.</summary>
internal sealed class Ridge
{
    /// <summary>
    /// How many times the data's precision a prior's may be. A group that is shut off can then return.
    /// </summary>
    private const double Tightest = 300;

    /// <summary>
    /// A lone term stays if its squared t-statistic is above this. The evidence alone has 1, and keeps a third of the
    /// terms that are pure noise.
    /// </summary>
    private const double Doubt = 3;

    /// <summary>The least precision. Terms that cancel on the data could otherwise grow without bound.</summary>
    private const double Loosest = 1e-3;

    private readonly Term[] terms;

    /// <summary>Starts from coefficients, which may be those of the first terms only.</summary>
    public Ridge(Term[] terms, double[] start)
    {
        this.terms = terms;
        Coefficients = new double[terms.Length];
        start.CopyTo(Coefficients, 0);
        double[] squares = Pool(i => Coefficients[i] * Coefficients[i]),
            sizes = Pool(_ => 1);
        Precisions = Vectors.Of(terms.Length, i => 1 / Math.Max(squares[i] / sizes[i], Math.Pow(terms[i].Spread, 2)));
        Used = new double[terms.Length];
    }

    public double[] Coefficients { get; set; }

    public double[] Precisions { get; }

    /// <summary>The share of each coefficient that the data determine.</summary>
    public double[] Used { get; }

    public double Freedom => Vectors.Sum(Used);

    public double Penalty(double[] coefficients) =>
        Vectors.Dot(Precisions, Vectors.Of(terms.Length, i => coefficients[i] * coefficients[i]));

    /// <summary>Learns the prior, and returns the Newton step under it.</summary>
    /// <param name="curvature">The Hessian of half the misfit, in variances of the noise.</param>
    /// <param name="pull">Minus its gradient.</param>
    /// <param name="held">A direction in which the step must be 0, or null.</param>
    /// <param name="updates">How often to update the prior first.</param>
    /// <param name="work">The threads.</param>
    public double[] Step(Dense curvature, double[] pull, double[]? held, int updates, Workload work)
    {
        int size = terms.Length;
        double[] sizes = Pool(_ => 1),
            information = Pool(i => Math.Max(curvature[i, i], 0));
        var system = Dense.Borrow(size, size);
        for (int update = 0; ; update++)
        {
            curvature.Values.AsSpan(0, size * size).CopyTo(system.Values);
            for (int i = 0; i < size; i++)
            {
                system[i, i] += Precisions[i];
            }

            var factor = new Cholesky(system);
            double[] step = factor.Solve(Vectors.Of(size, i => pull[i] - (Precisions[i] * Coefficients[i]))),
                yielding = held is null ? new double[size] : factor.Solve(held);
            double give = held is null ? 1 : Vectors.Dot(held, yielding) + 1e-300;
            Vectors.Add(held is null ? 0 : -Vectors.Dot(held, step) / give, yielding, step);
            if (update == updates)
            {
                system.Return();
                return step;
            }

            double[] variances = factor.InverseDiagonal(work);
            for (int i = 0; i < size; i++)
            {
                Used[i] = Math.Clamp(1 - (Precisions[i] * (variances[i] - (yielding[i] * yielding[i] / give))), 0, 1);
            }

            double[] used = Pool(i => Used[i]),
                squares = Pool(i => Math.Pow(Coefficients[i] + step[i], 2));
            for (int i = 0; i < size; i++)
            {
                double doubt = 1 + ((Doubt - 1) / Math.Sqrt(sizes[i]));
                Precisions[i] = Math.Clamp(
                    doubt * (used[i] + 1e-12) / (squares[i] + 1e-30),
                    Loosest,
                    (Tightest * information[i] / sizes[i]) + Math.Pow(terms[i].Spread, -2)
                );
            }
        }
    }

    /// <summary>For each term, the sum over its group.</summary>
    private double[] Pool(Func<int, double> value)
    {
        double[] sums = new double[terms.Max(term => term.Group) + 1];
        for (int i = 0; i < terms.Length; i++)
        {
            sums[terms[i].Group] += value(i);
        }

        return Vectors.Of(terms.Length, i => sums[terms[i].Group]);
    }
}
