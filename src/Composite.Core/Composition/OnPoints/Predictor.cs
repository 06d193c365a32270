using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// A mixture of three fits in standard units: f(G), a process in its place, and f(G) plus a process of its residuals.
/// </summary>
/// <param name="Features">The features of the variables.</param>
/// <param name="Composed">f(G).</param>
/// <param name="Shares">The share of each of the three fits.</param>
/// <param name="Plain">The process in place of f(G), or null if it has no share.</param>
/// <param name="Remainder">The process of the residuals, or null if it has no share.</param>
internal sealed record Predictor(
    Feature[] Features,
    Composed Composed,
    double[] Shares,
    Process? Plain,
    Process? Remainder
)
{
    /// <summary>The length of a process's vector of scales when its search starts.</summary>
    private const double FirstScale = 1.5;

    /// <summary>The most points that are left out in turn.</summary>
    private const int MostChecks = 3000;

    /// <summary>The most centres of a process.</summary>
    private const int MostCentres = 1500;

    /// <summary>Steps of the search for a process's parameters.</summary>
    private const int Steps = 20;

    /// <summary>Residuals get a process if it raises their log-likelihood by this much for each feature.</summary>
    private const double Worthwhile = 1;

    /// <returns>The mixture, and its mean squared leave-one-out error.</returns>
    public static (Predictor Predictor, double Error) Fit(Feature[] features, Dense probes, Cloud points, Workload work)
    {
        int checks = Math.Min(points.Count, MostChecks);
        var guess = new Kernel(Vectors.Filled(features.Length, FirstScale / Math.Sqrt(features.Length)), 0.1, 1);
        Kernel kernel = Likelihood.Maximise(points, guess, Steps, double.MinValue, work).Kernel;
        work.Report(0.1);
        var (plain, plainLeftOut) = Process.Fit(points, kernel, MostCentres, checks, work);
        work.Report(0.4);
        var (composed, residuals, leverages) = new PointSearch(features, probes, points, plain).Run(
            checks,
            work.Part(0.4, 0.7)
        );
        List<double[]> leftOut =
        [
            Vectors.Of(checks, i => Validation.LeaveOut(residuals[i], leverages[i])),
            plainLeftOut,
        ];
        work.Report(0.7);

        Process? remainder = null;
        Cloud rest = points with { Values = residuals };
        guess = new Kernel(Vectors.Of(features.Length, k => kernel.Scales[k] + guess.Scales[k]), 1, 1);
        if (
            Likelihood.Maximise(rest, guess, Steps, 2 * Worthwhile, work) is var (fine, gain)
            && gain > Worthwhile * features.Length
        )
        {
            (remainder, double[] errors) = Process.Fit(rest, fine, MostCentres, checks, work);
            leftOut.Add(Vectors.Of(checks, i => Validation.LeaveOut(errors[i], leverages[i])));
        }

        var (shares, error) = Validation.Mix([.. leftOut], points.Weights);
        return (new(features, composed, shares, shares[1] > 0 ? plain : null, shares[2] > 0 ? remainder : null), error);
    }

    /// <summary>The estimate and the index at points in their own units, and the standard errors if asked.</summary>
    /// <remarks>The three fits err alike, so their standard errors add.</remarks>
    public (double[] Estimates, double[] Indices, double[] Errors) At(Dense points, bool errors)
    {
        int count = points.Rows;
        Dense features = Feature.Table(Features, points),
            design = Composed.Vocabulary.At(Features, features);
        double[] indices = design.Times(Composed.Index),
            estimates = Vectors.Of(count, i => (Shares[0] + Shares[2]) * Composed.Link.At(indices[i]).Value),
            variances = errors ? Composed.Variances(design) : [],
            spread = Vectors.Of(variances.Length, i => Shares[0] * Math.Sqrt(variances[i]));
        foreach (var (process, fit) in new[] { (Plain, 1), (Remainder, 2) })
        {
            if (process?.At(features, errors) is var (means, own))
            {
                Vectors.Add(Shares[fit], means, estimates);
                Vectors.Add(
                    Shares[fit],
                    Vectors.Of(spread.Length, i => Math.Sqrt(own![i] + (fit == 2 ? variances[i] : 0))),
                    spread
                );
            }
        }

        return (estimates, indices, spread);
    }
}
