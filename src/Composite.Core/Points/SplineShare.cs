namespace Composite.Core.Points;

/// <summary>
/// Where a curve is smooth throughout, one penalty for all of it does better than a choice at each point. So the
/// fit is drawn towards a spline as James and Stein would: fully if they differ by chance, and else as far
/// as Stein's unbiased estimate of the risk advises.
/// </summary>
internal static class SplineShare
{
    /// <summary>Two good estimates of one curve differ by about this share of the variance of either.</summary>
    private const double ChanceDifference = 0.5;

    /// <summary>
    /// A smoother's trace over its summed variance is 1 for a projection, and more if it chooses from the data.
    /// </summary>
    private const double FreedomPerVariance = 2;

    public static Fit Apply(Fit fit, double[] x, double[] y, List<Range> passes, double strength)
    {
        double[] estimate = fit.Estimate.Values.ToArray(),
            error = fit.StandardError.Values.ToArray(),
            sigma = fit.Noise.SigmaAt(fit.Estimate).Values.ToArray();
        double[] precision =
        [
            .. y.Zip(sigma, (value, size) => double.IsFinite(value) && size > 0 ? Math.Pow(strength * size, -2) : 0),
        ];
        foreach (var pass in passes)
        {
            if (sigma[pass].Contains(0) || Spline.Fit(x[pass], y[pass], precision[pass]) is not { } spline)
            {
                continue;
            }

            int first = pass.Start.Value;
            int[] known = [.. Enumerable.Range(first, spline.Values.Length).Where(at => precision[at] > 0)];
            double variance = known.Sum(at => precision[at] * error[at] * error[at]),
                difference = known.Sum(at => precision[at] * Math.Pow(estimate[at] - spline.Values[at - first], 2)),
                explained = known.Sum(at =>
                    precision[at] * (y[at] - spline.Values[at - first]) * (estimate[at] - spline.Values[at - first])
                ),
                gain = explained - ((FreedomPerVariance * variance) - spline.Freedom),
                share = Math.Min(1, Math.Max(ChanceDifference * variance, difference - gain) / difference);
            foreach (int at in share > 0 ? known : [])
            {
                estimate[at] = double.Lerp(estimate[at], spline.Values[at - first], share);
                error[at] *= double.Lerp(1, Math.Sqrt(spline.Freedom / variance), share);
            }
        }

        // The spline trades variance for bias, so only the standard error falls.
        return fit with
        {
            Estimate = fit.Estimate.WithValues(estimate),
            LazyStandardError = new(() => fit.Estimate.WithValues(error)),
        };
    }
}
