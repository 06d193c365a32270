namespace Composite.Core.Noise.Survey;

/// <summary>Where the data plainly contradict a model of their noise, as sentences.</summary>
internal static class Doubts
{
    /// <summary>The ratio between two values of σ that no error of the estimate explains, on many cells.</summary>
    private const double PlainRatio = 1.25;

    /// <summary>The same error on n cells, times √n.</summary>
    private const double SampleError = 5;

    private const string Remedy = "Give no noise model, and the fit will find and use that.";

    /// <param name="model">The model that is used.</param>
    /// <param name="given">Whether its size was given.</param>
    /// <param name="found">What the data show.</param>
    /// <param name="cells">The number of values.</param>
    public static IEnumerable<string> Of(NoiseModel model, bool given, GaussianNoise found, int cells)
    {
        if (model is GaussianNoise { Sigma: 0 })
        {
            yield break;
        }

        if (
            found is { Correlation: not null, Rounding: 0 }
            && model is not (GaussianNoise { Correlation: not null } or RicianNoise)
        )
        {
            yield return $"The noise is correlated: {found.Correlation}. The model takes it as independent, so some of "
                + $"it will remain, and the standard errors are too low. {Remedy}";
        }

        if (model is not GaussianNoise { ByLevel: null, ByPlace: null } even)
        {
            yield break;
        }

        if (found.ByLevel is { Factors: [var dark, .., var bright] } curve)
        {
            string change = bright > dark ? "grows" : "changes";
            double contrast = curve.Factors.Max() / curve.Factors.Min();
            yield return FormattableString.Invariant($"The noise {change} with the signal, about {contrast:F1}-fold, ")
                + $"but the model has one σ. {Remedy}";
        }
        else if (found.ByPlace is not null)
        {
            yield return $"The noise changes from place to place, but the model has one σ. {Remedy}";
        }

        double limit = PlainRatio * Math.Exp(SampleError / Math.Sqrt(cells));
        if (given && (found.Sigma > limit * even.Sigma || limit * found.Sigma < even.Sigma))
        {
            yield return FormattableString.Invariant(
                $"σ was given as {even.Sigma:G4}, but the data show {found.Sigma:G3}, "
            ) + (found.Sigma > even.Sigma ? "so noise will remain." : "so detail may be lost.");
        }
    }
}
