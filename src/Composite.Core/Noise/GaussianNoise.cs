using System.Diagnostics;
using Composite.Core.Fitting;
using Composite.Core.Kernels;
using Composite.Core.Noise;

namespace Composite.Core;

/// <summary>
/// Noise with a typical standard deviation, and white and Gaussian unless its other members say more. Where the signal
/// is g, a cell at x has the standard deviation <see cref="Sigma"/> · <see cref="ByLevel"/>(g) ·
/// <see cref="ByPlace"/>(x).
/// </summary>
public sealed record GaussianNoise : NoiseModel
{
    /// <summary>The errors of rounding are as regular as a signal, so a fit takes them to be so many times σ.</summary>
    private const double TerraceMargin = 2;

    /// <summary>Makes the model from the standard deviation, in the data's units.</summary>
    public GaussianNoise(double sigma) => Sigma = Require.NonNegative(sigma);

    /// <summary>The standard deviation of a typical cell, in the data's units.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Sigma { get; internal init; }

    /// <summary>How the noise of nearby cells goes together, or null if it is independent.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public NoiseCorrelation? Correlation { get; init; }

    /// <summary>The factor on σ at each level of the signal, or null for 1.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public LevelCurve? ByLevel { get; init; }

    /// <summary>
    /// The factor on σ at each place, above 0, or null for 1. The grid may be coarse: it is stretched over the data.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Grid? ByPlace
    {
        get;
        init
        {
            foreach (double factor in value is null ? [] : value.Values)
            {
                if (!(factor > 0 && double.IsFinite(factor)))
                {
                    Require.Positive(factor, "byPlace");
                }
            }

            field = value;
        }
    }

    /// <summary>Frequent wild cells on top of the rest, or null for none.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public Outliers? Outliers { get; init; }

    /// <summary>
    /// The correlation between the noise of two channels of one cell, from −0.5 to 1. It counts in
    /// <see cref="Estimator.FitChannels"/> and <see cref="AddToChannels"/>.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double ChannelCorrelation
    {
        get;
        init
        {
            Require.That(value is >= -0.5 and <= 1, "channelCorrelation", "from −0.5 to 1", value);
            field = value;
        }
    }

    /// <summary>
    /// If the noise is nothing but the rounding of a smooth signal, the step between values; otherwise 0. No estimate
    /// then lies more than half a step from its value.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public double Rounding { get; internal init; }

    /// <summary>Whether σ says all about the noise of one grid.</summary>
    internal bool IsPlain => this is { Correlation: null, ByLevel: null, ByPlace: null, Outliers: null, Rounding: 0 };

    /// <summary>A copy with another <see cref="Correlation"/>, for languages that lack <c>with</c>.</summary>
    public GaussianNoise WithCorrelation(NoiseCorrelation? correlation) => this with { Correlation = correlation };

    /// <summary>A copy with another <see cref="ByLevel"/>, for languages that lack <c>with</c>.</summary>
    public GaussianNoise WithLevels(LevelCurve? curve) => this with { ByLevel = curve };

    /// <summary>A copy with another <see cref="ByPlace"/>, for languages that lack <c>with</c>.</summary>
    public GaussianNoise WithPlaces(Grid? factors) => this with { ByPlace = factors };

    /// <summary>A copy with another <see cref="Outliers"/>, for languages that lack <c>with</c>.</summary>
    public GaussianNoise WithOutliers(Outliers? outliers) => this with { Outliers = outliers };

    /// <summary>A copy with another <see cref="ChannelCorrelation"/>, for languages that lack <c>with</c>.</summary>
    public GaussianNoise WithChannelCorrelation(double correlation) => this with { ChannelCorrelation = correlation };

    /// <inheritdoc/>
    public override Grid SigmaAt(Grid signal)
    {
        ArgumentNullException.ThrowIfNull(signal);
        Grid sigma = signal.Map(level => Sigma * (ByLevel?.At(level) ?? 1));
        return ByPlace is null ? sigma : sigma.Map(PlaceMap.Stretch(ByPlace, signal.Shape), (a, b) => a * b);
    }

    /// <summary>Simulates an observation of the channels of one image, with their correlation.</summary>
    public IReadOnlyList<Grid> AddToChannels(IReadOnlyList<Grid> signals, int seed)
    {
        ArgumentNullException.ThrowIfNull(signals);
        var random = new RandomStream(seed);
        foreach (Grid signal in signals)
        {
            signals[0].RequireSameShape(signal, nameof(signals));
        }

        // The mean of the channels' noise, and the differences from it, are independent.
        double[][] own = [.. signals.Select(signal => Draw(signal, random))];
        double together = Math.Sqrt(Math.Max(0, 1 + ((own.Length - 1) * ChannelCorrelation))),
            apart = Math.Sqrt(1 - ChannelCorrelation);
        for (int cell = 0; own.Length > 0 && cell < own[0].Length; cell++)
        {
            double mean = own.Average(channel => channel[cell]);
            Array.ForEach(own, channel => channel[cell] = (together * mean) + (apart * (channel[cell] - mean)));
        }

        return [.. signals.Zip(own, Spoil)];
    }

    /// <summary>σ, and whatever else the model says.</summary>
    public override string ToString()
    {
        if (IsPlain && ChannelCorrelation == 0)
        {
            return FormattableString.Invariant($"Gaussian noise, σ = {Sigma:G4}");
        }

        if (Rounding > 0)
        {
            return FormattableString.Invariant($"Rounding to steps of {Rounding:G4}, σ = {Sigma:G4}");
        }

        double[] places = ByPlace?.Values.ToArray() ?? [];
        string?[] parts =
        [
            FormattableString.Invariant($"Noise, σ = {Sigma:G4}"),
            ByLevel?.ToString(),
            ByPlace is null
                ? null
                : FormattableString.Invariant($"changing {places.Max() / places.Min():0.#}-fold with the place"),
            Correlation?.ToString(),
            ChannelCorrelation == 0
                ? null
                : FormattableString.Invariant($"channels correlate by {ChannelCorrelation:F2}"),
            Outliers?.ToString(),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    internal override NoiseModel Crop(Region region, IReadOnlyList<int> shape) =>
        ByPlace is null ? this : this with { ByPlace = PlaceMap.Stretch(ByPlace, shape, region) };

    internal override Observation Observe(Grid data, bool complete, Workload work)
    {
        float[]? precision = null;
        if (!complete)
        {
            var values = data.Values;
            precision = new float[values.Length];
            for (int cell = 0; cell < precision.Length; cell++)
            {
                precision[cell] = double.IsNaN(values[cell]) ? 0 : 1;
            }
        }

        if (IsPlain || data.Count == 1)
        {
            return new Observation(data, Sigma, precision);
        }

        Grid clean = Outliers is null || Sigma == 0 ? data : SpikeFilter.Clean(data, Sigma, work);
        var even = new Observation(clean, Rounding > 0 ? TerraceMargin * Sigma : Sigma, precision)
        {
            Covariance = Correlation?.For(data.Rank),
        };
        return even with { Variance = VarianceMap.Of(this, even, work) };
    }

    private protected override Grid Simulate(Grid signal, RandomStream random) =>
        IsPlain ? signal.Map(value => value + (Sigma * random.Normal()))
        : Rounding > 0 ? signal.Map(value => Rounding * Math.Round(value / Rounding))
        : Spoil(signal, Draw(signal, random));

    /// <summary>Noise in units of each cell's standard deviation.</summary>
    private double[] Draw(Grid signal, RandomStream random)
    {
        double[] noise = Correlation?.Simulate(signal.Squeeze().Shape, random) ?? new double[signal.Count];
        foreach (ref double value in noise.AsSpan())
        {
            value += Correlation is null ? random.Normal() : 0;
            value += Outliers is not null && random.Uniform() < Outliers.Share ? Outliers.Height * random.Normal() : 0;
        }

        return noise;
    }

    private Grid Spoil(Grid signal, double[] noise) =>
        signal.Map(SigmaAt(signal).Map(signal.WithValues(noise), (sigma, draw) => sigma * draw), (a, b) => a + b);
}
