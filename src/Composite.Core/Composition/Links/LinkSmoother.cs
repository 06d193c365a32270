namespace Composite.Core.Composition.Links;

/// <summary>Chooses the penalty of a link: its weights by their evidence, and its kind by the estimated risk.</summary>
internal static class LinkSmoother
{
    /// <summary>Steps towards the evidence's maximum, from a cold start.</summary>
    private const int Steps = 8;

    /// <summary>What a degree of freedom costs. Mallows' 2 would ignore that the penalty is fitted too.</summary>
    private const double Price = 2.5;

    /// <summary>What a local penalty must gain besides, in variances of the noise.</summary>
    private const double LocalFee = 2;

    /// <summary>
    /// A first link. It starts slack, since the evidence can take a fast wave for noise from a stiff start.
    /// </summary>
    public static LinkFit First(LinkEquations equations, Sample sample, int order = 2) =>
        Improve(new(equations, LinkPenalty.Even(order, equations.Knots, equations.Knots / 4.0)), sample, Steps);

    public static LinkFit Improve(LinkFit fit, Sample sample, int steps) =>
        Improve(fit, sample, steps, fit.Penalty.Local);

    /// <summary>The best of three orders, each with an even and with a local penalty.</summary>
    public static LinkFit Best(LinkEquations equations, Sample sample)
    {
        List<LinkFit> fits = [];
        for (int order = 2; order <= 4; order++)
        {
            fits.Add(First(equations, sample, order));
            fits.Add(Improve(fits[^1], sample, Steps, local: true));
        }

        double variance = fits.Min(fit => sample.Variance(fit.Misfit, fit.Freedom));
        return fits.MinBy(fit => (fit.Misfit / variance) + (Price * fit.Freedom) + (fit.Penalty.Local ? LocalFee : 0))!;
    }

    private static LinkFit Improve(LinkFit fit, Sample sample, int steps, bool local)
    {
        for (int step = 0; step < steps; step++)
        {
            fit = new(fit.Equations, fit.Learn(sample.Variance(fit.Misfit, fit.Freedom), local));
        }

        return fit;
    }
}
