using Composite.Core.Composition.Links;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// All of a regression. These records are the stored format: to rename or to add a member of any of them, or to change
/// what one means, is to make a new version, and files of the old ones must still load.
/// </summary>
/// <param name="Format">What the file is.</param>
/// <param name="Version">The version of the format.</param>
/// <param name="Names">The name of each variable.</param>
/// <param name="Response">The name of the response.</param>
/// <param name="Count">The number of points that were fitted.</param>
/// <param name="Centre">The response at 0 in standard units.</param>
/// <param name="Unit">The difference of the response that is 1 in them.</param>
/// <param name="Error">The root mean square of the cross-validated residuals, in standard units.</param>
/// <param name="Importance">The share of each variable.</param>
/// <param name="Warnings">Doubts about the data or the fit.</param>
/// <param name="Domain">Where the data lie.</param>
/// <param name="Predictor">The fit.</param>
internal sealed record StoredModel(
    string Format,
    int Version,
    string[] Names,
    string Response,
    int Count,
    double Centre,
    double Unit,
    double Error,
    double[] Importance,
    string[] Warnings,
    Domain Domain,
    Predictor Predictor
)
{
    public const string Kind = "composite-regression";

    public const int Current = 1;

    /// <summary>Whether all sizes and indices agree, so that no prediction can fail.</summary>
    public bool IsSound()
    {
        var (features, (vocabulary, index, link, error, root), shares, plain, remainder, excess) = Predictor;
        if (
            features.Contains(null)
            || vocabulary.Words.Contains(null)
            || root.Contains(null)
            || Names.Contains(null)
            || Warnings.Contains(null)
        )
        {
            return false;
        }

        int width = features.Length,
            straight = features.Count(feature => feature.Knee == 0);
        static bool Within(int place, int count) => place >= 0 && place < count;
        static bool Curve(Spline spline) => spline.Low < spline.High && spline.Coefficients.Length >= Spline.Support;
        bool Fits(Process? process, double share) =>
            process is null
                ? share == 0
                : process.Kernel is { Noise: > 0, Variance: >= 0 }
                    && process.Kernel.Scales.Length == width
                    && process.Centres.Length == (long)width * process.Coefficients.Length
                    && process.Weights.Length == process.Coefficients.Length
                    && process.Weights.All(weight => weight > 0);
        bool Known(Word word) =>
            word.Form switch
            {
                Form.Linear => Within(word.First, width),
                Form.Product => Within(word.First, width) && Within(word.Second, width),
                Form.Wave => Within(word.First, width) && word.Second > 0,
                Form.Bump => Within(word.First, vocabulary.Centres.Length / width) && word.Second > 0,
                _ => false,
            };

        return straight > 0
            && Unit > 0
            && excess >= 0
            && new[] { Importance, Domain.Low, Domain.High }.All(values => values.Length == Names.Length)
            && Domain.Whitener.Length == straight * straight
            && features.All(feature =>
                Within(feature.Variable, Names.Length) && feature.Unit > 0 && feature.Low < feature.High
            )
            && vocabulary.Scales.Length == width
            && vocabulary.Words.All(Known)
            && vocabulary.Means.Length == vocabulary.Words.Length
            && index.Length == vocabulary.Words.Length
            && Curve(link)
            && Curve(error)
            && root.Length == link.Coefficients.Length + index.Length
            && root.Select((row, place) => row.Length == place + 1).All(fits => fits)
            && shares.Length == 3
            && Fits(plain, shares[1])
            && Fits(remainder, shares[2]);
    }
}
