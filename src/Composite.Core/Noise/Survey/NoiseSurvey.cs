using System.Runtime.InteropServices;
using Composite.Core.Kernels;
using Composite.Core.Tiles;

namespace Composite.Core.Noise.Survey;

/// <summary>
/// Finds the noise in data, in four steps: outliers, correlation, the change with level and place, and correlation
/// again with that change taken out. An effect that the data do not show stays out of the model.
/// </summary>
internal sealed class NoiseSurvey
{
    /// <summary>White noise below this share of the data's range is rounding, and has no more to it.</summary>
    private const double Negligible = 2e-5;

    /// <summary>
    /// Data with fewer distinct values may be pure counts, if their step is the gain within this share.
    /// </summary>
    private const int MostRungs = 1000;

    private const double LadderTolerance = 0.15;

    /// <summary>A lone spike this many times as high as the least is left out, or it would pass for noise.</summary>
    private const double FarSpike = 6;

    /// <summary>A floor below this share of the fine energy shows that the rest is a tone or a weave.</summary>
    private const double ToneShare = 0.5;

    /// <summary>
    /// Small blocks must show at least this share of the variance that the quietest large ones do. If not, the large
    /// ones all hold one feature of a small grid.
    /// </summary>
    private const double LeastAgreement = 0.3;

    private readonly Excerpts excerpts;
    private readonly double middleLevel;

    /// <summary>The σ of white noise, before outliers are taken out and after.</summary>
    private readonly double plain,
        white;

    private readonly (double Share, double Size, double Sigma)? tails;

    /// <param name="data">Values without axes of length 1, and without infinities.</param>
    public NoiseSurvey(Grid data)
        : this(Excerpts.Of(data), Survey.WhiteSigma.Of(data)) { }

    /// <summary>Surveys a grid that need not be in memory.</summary>
    public NoiseSurvey(Excerpts excerpts)
        : this(excerpts, Survey.WhiteSigma.Of(excerpts.Stack())) { }

    private NoiseSurvey(Excerpts excerpts, double white)
    {
        (this.excerpts, this.white) = (excerpts, white);
        (double dark, middleLevel, BrightLevel) = Range(excerpts);
        IsNoisy = IsGridded && white > Negligible * (BrightLevel - dark);
        plain = white;
        if (IsNoisy && (tails = Tails.Of(excerpts)) is { Sigma: var sigma })
        {
            this.excerpts = excerpts.Map(box => SpikeFilter.Clean(box, sigma, Workload.Serial));
            this.white = Survey.WhiteSigma.Of(this.excerpts.Stack());
        }
        else if (IsNoisy)
        {
            this.excerpts = excerpts.Map(box =>
                SpikeFilter.Replace(box, SpikeFilter.FindLone(new(box, FarSpike * white, null), null), spike =>
                    spike.Expected
                )
            );
        }
    }

    /// <summary>All that the data show.</summary>
    public GaussianNoise Noise => field ??= Find();

    /// <summary>The σ of a typical cell, if the noise is taken to be white and the same everywhere.</summary>
    public double WhiteSigma =>
        Noise is { ByLevel: { } curve, Correlation: null }
            ? Math.Max(plain, Noise.Sigma * curve.At(middleLevel))
            : plain;

    /// <summary>A level that few cells pass: one on the object rather than in the air around it.</summary>
    public double BrightLevel { get; }

    /// <summary>Whether blocks can be cut from the data.</summary>
    private bool IsGridded => excerpts is { Shape.Length: <= Extent.Slots, LongAxes: > 0 };

    private bool IsNoisy { get; }

    private GaussianNoise Find()
    {
        if (IsGridded && Terraces.Of(excerpts) is { } rounding)
        {
            return rounding;
        }

        GaussianNoise noise = IsNoisy && white > 0 ? FindSmooth(excerpts, only: null) : new(white);
        return tails is var (share, size, _)
            ? noise with
            {
                Outliers = new(share, size / Math.Max(noise.Sigma, 1e-6 * size)),
            }
            : noise;
    }

    /// <summary>The correlation, along any axis or only one, and the change with level and place.</summary>
    private GaussianNoise FindSmooth(Excerpts data, int? only)
    {
        int[] shape = data.Shape;
        var spectra = new Periodograms(data, white);
        var blocks = new LocalVariances(data, white);
        Unevenness? Uneven(NoiseSpectrum given)
        {
            Covariance? covariance = given.Correlation?.For(shape.Length);
            Unevenness? found = Unevenness.Of(blocks, shape, covariance, Unevenness.Terms.LevelAndPlace);
            bool pattern =
                found?.ByPlace is not null
                && spectra is { IsUsable: true, Axes: > 1 }
                && !spectra.IsLoudestLikeFloor(found.At(spectra.Batch, shape)!);
            return pattern ? Unevenness.Of(blocks, shape, covariance, Unevenness.Terms.Level) : found;
        }

        NoiseSpectrum first = spectra.IsUsable
                ? SpectrumFit.Of(spectra, null, shape.Length, only)
                : new(null, 1, false),
            spectrum = first;
        if (
            first.Correlation is not null
            && blocks.Typical(first.Correlation.For(shape.Length)) < LeastAgreement * first.Variance
        )
        {
            return new GaussianNoise(white);
        }

        Unevenness? uneven = only is null ? Uneven(first) : null;
        if (spectra.IsUsable && uneven?.At(spectra.Batch, shape) is { } variances)
        {
            spectrum = SpectrumFit.Of(spectra, variances, shape.Length, only);
            uneven = (first.Correlation ?? spectrum.Correlation) is null ? uneven : Uneven(spectrum);
        }

        if (spectrum.Correlation is null && uneven is null or { ByLevel: null, ByPlace: null })
        {
            return new GaussianNoise(
                first is { IsAlike: true, Variance: < ToneShare } ? white * Math.Sqrt(first.Variance) : white
            );
        }

        // The quietest blocks err low, and small ones feel every error in the shape of a spectrum.
        double local = uneven?.Variance ?? spectrum.Variance;
        var noise = new GaussianNoise(
            white * Math.Sqrt(spectrum.Correlation is null ? local : Math.Sqrt(local * spectrum.Variance))
        )
        {
            Correlation = spectrum.Correlation,
            ByLevel = uneven?.ByLevel,
            ByPlace = uneven?.ByPlace,
        };
        return
            only is null
            && first.Correlation is { } correlation
            && Background.Of(blocks, shape, correlation, first.Variance) is { } background
            ? background.Join(white * Math.Sqrt(first.Variance), FindSmooth(background.Hide(data), background.Axis))
                ?? noise
            : noise;
    }

    /// <summary>
    /// The size and correlation of noise whose variance is known up to a factor, at the same excerpts.
    /// </summary>
    public GaussianNoise FindStationary(Excerpts? variance)
    {
        var spectra = IsNoisy && white > 0 ? new Periodograms(excerpts, white) : null;
        if (spectra is not { IsUsable: true })
        {
            return new GaussianNoise(white);
        }

        var found = SpectrumFit.Of(
            spectra,
            variance is null ? null : spectra.Batch.MeansOf(variance),
            excerpts.Shape.Length
        );
        return found.Correlation is null && variance is null
            ? new GaussianNoise(white)
            : new GaussianNoise(white * Math.Sqrt(found.Variance)) { Correlation = found.Correlation };
    }

    /// <summary>The Poisson-Gaussian model, or null unless the variance grows with the signal.</summary>
    public PoissonGaussianNoise? FindCounting()
    {
        if (
            !IsNoisy
            || Unevenness.Of(new LocalVariances(excerpts, white), excerpts.Shape, null, Unevenness.Terms.Line)
                is not { ByLevel: { Levels: [var dark, var bright], Factors: [var low, var high] } } line
            || high <= low
        )
        {
            return null;
        }

        double span = (bright - dark) / ((high * high) - (low * low));
        (double gain, double offset) = (line.Variance * white * (white / span), dark - (low * low * span));

        // Pure counts lie on a ladder, whose step and lowest rung are exact where a line is only close.
        double[] rungs =
        [
            .. excerpts
                .Boxes.SelectMany(box => box.Values.ToArray())
                .Where(double.IsFinite)
                .Distinct()
                .Take(MostRungs)
                .Order(),
        ];
        double step = rungs.Skip(1).Zip(rungs, (upper, lower) => upper - lower).Min();
        bool pure = rungs.Length < MostRungs && Math.Abs((gain / step) - 1) < LadderTolerance;
        return pure && Math.Abs(offset - rungs[0]) < step / 2 ? new(step, rungs[0]) : new(gain, offset);
    }

    /// <summary>The range of the values, but for a few at each end.</summary>
    private static (double Low, double Middle, double High) Range(Excerpts excerpts)
    {
        const int Probes = 1021;
        List<double> values = new(Math.Min(2 * Probes, excerpts.Boxes[0].Count * excerpts.Boxes.Length));
        foreach (Grid box in excerpts.Boxes)
        {
            for (int cell = 0; cell < box.Count; cell += (box.Count * excerpts.Boxes.Length / Probes) | 1)
            {
                if (!double.IsNaN(box.Values[cell]))
                {
                    values.Add(box.Values[cell]);
                }
            }
        }

        Span<double> sample = CollectionsMarshal.AsSpan(values);
        return sample.Length == 0
            ? default
            : (Order.Quantile(sample, 0.1), Order.Quantile(sample, 0.5), Order.Quantile(sample, 0.9));
    }
}
