using Composite.Core.Composition.Algebra;
using Composite.Core.Kernels;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// A mixture of three fits in standard units: f(G), a process in its place, and f(G) plus a process of its residuals.
/// </summary>
/// <param name="Features">The features of the variables.</param>
/// <param name="Composed">f(G).</param>
/// <param name="Shares">The share of each of the three fits. The mean response has any rest.</param>
/// <param name="Plain">The process in place of f(G), or null if it has no share.</param>
/// <param name="Remainder">The process of the residuals, or null if it has no share.</param>
/// <param name="Excess">The variance of the error that only refitting revealed.</param>
internal sealed record Predictor(
    Feature[] Features,
    Composed Composed,
    double[] Shares,
    Process? Plain,
    Process? Remainder,
    double Excess
)
{
    /// <summary>
    /// With fewer points than this for each variable, a search can fit noise that leaving one out does not reveal.
    /// </summary>
    private const int PointsPerVariable = 20;

    /// <summary>Estimates are drawn towards the mean if unseen points ask for a factor below this.</summary>
    private const double Overblown = 0.8;

    /// <returns>The mixture, and its residuals at the first points when they are unseen.</returns>
    public static (Predictor Predictor, double[] Residuals) Fit(
        Feature[] features,
        Dense variables,
        Cloud points,
        Workload work
    )
    {
        var fits = Contenders.Fit(features, variables, points, work);
        bool few = points.Count < PointsPerVariable * (variables.Columns + 1);
        double[][] unseen = few ? fits.Refit(features, variables, points, work) : fits.LeftOut;
        double[] shares = Validation.Mix(unseen, points.Weights),
            residuals = Validation.Combine(unseen, shares);
        if (!few)
        {
            return (fits.Mix(features, shares, 0), residuals);
        }

        double Mean(double[] x, double[] y) => Validation.MeanProduct(x, y, points.Weights);
        double[] hopeful = Validation.Combine(fits.LeftOut, shares),
            estimates = Vectors.Of(points.Count, i => points.Values[i] - residuals[i]);
        double factor = Mean(estimates, points.Values) / Mean(estimates, estimates);
        factor = factor < Overblown ? Math.Max(factor, 0) : 1;
        Vectors.Scale(factor, shares);
        Vectors.Add(1 - factor, estimates, residuals);
        double error = Mean(residuals, residuals);
        return (fits.Mix(features, shares, Math.Max(error / points.Count, error - Mean(hopeful, hopeful))), residuals);
    }

    /// <summary>The estimate and the index at points in their own units, and the standard errors if asked.</summary>
    /// <remarks>The three fits err alike, so their standard errors add.</remarks>
    public (double[] Estimates, double[] Indices, double[] Errors) At(Dense points, bool errors)
    {
        int count = points.Rows;
        Dense features = Feature.Table(Features, points),
            design = Composed.Vocabulary.At(Features, features, borrowed: true);
        double[] indices = design.Times(Composed.Index),
            estimates = Vectors.Of(count, i => (Shares[0] + Shares[2]) * Composed.Link.At(indices[i]).Value),
            variances = errors ? Composed.Variances(design) : [],
            spread = Vectors.Of(variances.Length, i => Shares[0] * Math.Sqrt(variances[i]));
        design.Return();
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

        return (estimates, indices, Array.ConvertAll(spread, error => Math.Sqrt((error * error) + Excess)));
    }
}
