using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// The three fits that a <see cref="Predictor"/> mixes, and what each leaves of points that it has not seen.
/// </summary>
/// <param name="Composed">f(G).</param>
/// <param name="Plain">A process in its place.</param>
/// <param name="Remainder">A process of its residuals, or null if they look like noise.</param>
/// <param name="LeftOut">The leave-one-out residuals of each fit at the first points.</param>
internal sealed record Contenders(Composed Composed, Process Plain, Process? Remainder, double[][] LeftOut)
{
    /// <summary>The most points that are left out in turn.</summary>
    private const int MostChecks = 3000;

    /// <summary>The most centres of a process.</summary>
    private const int MostCentres = 1500;

    /// <summary>Steps of the search for a process's parameters.</summary>
    private const int Steps = 20;

    /// <summary>The length of a process's vector of scales when that search starts.</summary>
    private const double FirstScale = 1.5;

    /// <summary>Residuals get a process if it raises their log-likelihood by this much for each feature.</summary>
    private const double Worthwhile = 1;

    private const int Folds = 8;

    /// <param name="features">The features of the variables.</param>
    /// <param name="variables">The variables of the points, in their own units.</param>
    /// <param name="points">The points.</param>
    /// <param name="work">The threads.</param>
    public static Contenders Fit(Feature[] features, Dense variables, Cloud points, Workload work)
    {
        int checks = Math.Min(points.Count, MostChecks);
        var guess = new Kernel(Vectors.Filled(features.Length, FirstScale / Math.Sqrt(features.Length)), 0.1, 1);
        Kernel kernel = Likelihood.Maximise(points, guess, Steps, double.MinValue, work).Kernel;
        work.Report(0.1);
        var (plain, plainLeftOut) = Process.Fit(points, kernel, MostCentres, checks, work);
        work.Report(0.4);
        var search = new PointSearch(features, variables.Slice(0, PointSearch.Probes), points, plain);
        var (composed, residuals, leverages) = search.Run(checks, work.Part(0.4, 0.7));
        double[] Inflate(double[] errors) => Vectors.Of(checks, i => Validation.LeaveOut(errors[i], leverages[i]));
        work.Report(0.7);

        Cloud rest = points with { Values = residuals };
        guess = new Kernel(Vectors.Of(features.Length, k => kernel.Scales[k] + guess.Scales[k]), 1, 1);
        var (fine, gain) = Likelihood.Maximise(rest, guess, Steps, 2 * Worthwhile, work);
        if (!(gain > Worthwhile * features.Length))
        {
            return new(composed, plain, null, [Inflate(residuals), plainLeftOut]);
        }

        var (remainder, errors) = Process.Fit(rest, fine, MostCentres, checks, work);
        return new(composed, plain, remainder, [Inflate(residuals), plainLeftOut, Inflate(errors)]);
    }

    /// <summary>The residuals of each fit when all of the search is done again without a fold of the points.</summary>
    public double[][] Refit(Feature[] features, Dense variables, Cloud points, Workload work)
    {
        double[][] residuals = [.. LeftOut.Select(_ => new double[points.Count])];
        work.For(
            Folds,
            fold =>
            {
                var held = Enumerable.Range(0, points.Count).ToLookup(row => row % Folds == fold);
                int[] seen = [.. held[false]],
                    unseen = [.. held[true]];
                Contenders others = Fit(
                    features,
                    variables.Pick(seen),
                    points.Pick(seen),
                    work with
                    {
                        Threads = 1,
                        Progress = null,
                    }
                );
                for (int fit = 0; fit < residuals.Length; fit++)
                {
                    double[] estimates = others
                        .Mix(features, Vectors.Of(3, k => k == fit ? 1 : 0), 0)
                        .At(variables.Pick(unseen), errors: false)
                        .Estimates;
                    for (int i = 0; i < unseen.Length; i++)
                    {
                        residuals[fit][unseen[i]] = points.Values[unseen[i]] - estimates[i];
                    }
                }
            }
        );
        return residuals;
    }

    public Predictor Mix(Feature[] features, double[] shares, double excess) =>
        new(features, Composed, shares, shares[1] > 0 ? Plain : null, shares[2] > 0 ? Remainder : null, excess);
}
