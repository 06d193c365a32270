using Composite.Core.Noise.Survey;

namespace Composite.Core.Fitting;

/// <summary>
/// Fits channels in the cosine basis across them. For red, green and blue that is brightness and two opponent colours:
/// the first holds most of the detail at a better ratio of signal to noise, and the others are smooth.
/// </summary>
internal static class Channels
{
    /// <summary>A weaker correlation between channels is within the errors of their σ.</summary>
    private const double LeastCorrelation = 0.1;

    /// <param name="channels">Observations of one shape.</param>
    /// <param name="noise">What the caller gave. If unknown, it is found again in each component.</param>
    /// <param name="solve">The estimator. It is called at most once per channel.</param>
    /// <returns>The fits, and the correlation between the channels' noise if one was found.</returns>
    public static (Fit[] Fits, double Correlation) Fit(
        Observation[] channels,
        NoiseModel noise,
        Func<Observation, Fit> solve
    )
    {
        // A copy, as in a grey image stored in colour, is no second observation.
        Observation[] distinct = [.. channels.DistinctBy(channel => channel.Data)];
        Observation[] noisy = [.. distinct.Where(channel => channel.Sigma > 0 && !ConstantFit.Applies(channel.Data))];
        Observation[] joint = [.. noisy.Where(channel => channel.Precision.AsSpan().SequenceEqual(noisy[0].Precision))];
        Observation[] components = joint.Length > 1 ? [.. joint.Select((_, k) => Component(joint, k, noise))] : [];
        Fit[] together = joint.Length > 1 ? Rotated(joint, [.. components.Select(solve)]) : [];
        var fits = joint.Zip(together).ToDictionary(pair => pair.First.Data, pair => pair.Second);
        foreach (var channel in distinct.Where(channel => !fits.ContainsKey(channel.Data)))
        {
            fits[channel.Data] = solve(channel);
        }

        return (
            [.. channels.Select(channel => fits[channel.Data])],
            noise == UnknownNoise.Auto ? Correlation(components) : 0
        );
    }

    private static double Cosine(int count, int component, int channel) =>
        Math.Sqrt((component == 0 ? 1.0 : 2.0) / count) * Math.Cos(Math.PI * component * (channel + 0.5) / count);

    /// <summary>It keeps the units of the first channel, for estimators whose settings depend on units.</summary>
    private static Observation Component(Observation[] channels, int component, NoiseModel noise)
    {
        (int count, double unit) = (channels.Length, channels[0].Sigma);
        Grid data = Combine(count, k => channels[k].Data, k => Cosine(count, component, k) * unit / channels[k].Sigma);

        // The noise of a colour difference follows the channels' levels, and not its own.
        Grid? variance = Array.TrueForAll(channels, channel => channel.Variance is null)
            ? null
            : Combine(
                count,
                k =>
                    channels[k].Variance is { } own
                        ? data.WithValues(Array.ConvertAll(own, v => (double)v))
                        : data.WithValues([.. Enumerable.Repeat(1.0, data.Count)]),
                k => Math.Pow(Cosine(count, component, k), 2)
            );
        Observation mixed = channels[0] with
        {
            Data = data,
            Variance = variance is null ? null : Array.ConvertAll(variance.Values.ToArray(), v => (float)v),
        };
        if (noise == UnknownNoise.Auto)
        {
            GaussianNoise found = new NoiseSurvey(data).FindStationary(variance is null ? null : Excerpts.Of(variance));
            return mixed with { Sigma = found.Sigma, Covariance = found.Correlation?.For(data.Rank) };
        }

        double shared = (noise as GaussianNoise)?.ChannelCorrelation ?? 0,
            gain = Math.Max(0, component == 0 ? 1 + ((count - 1) * shared) : 1 - shared);
        return mixed with { Sigma = noise == UnknownNoise.Gaussian ? WhiteSigma.Of(data) : unit * Math.Sqrt(gain) };
    }

    /// <summary>From the variances of the mean and of the differences, which are 1 + (n − 1)ρ and 1 − ρ.</summary>
    private static double Correlation(Observation[] components)
    {
        if (components is not [{ Sigma: > 0 and var mean }, .. var others])
        {
            return 0;
        }

        double ratio = others.Average(other => Math.Pow(other.Sigma / mean, 2)),
            correlation = (1 - ratio) / (1 + (others.Length * ratio));
        return Math.Abs(correlation) < LeastCorrelation ? 0 : Math.Max(correlation, -0.5);
    }

    private static Fit[] Rotated(Observation[] channels, Fit[] components)
    {
        (int count, double unit) = (channels.Length, channels[0].Sigma);
        return
        [
            .. channels.Select(
                (observation, channel) =>
                {
                    double Share(int component) => Cosine(count, component, channel) * observation.Sigma / unit;
                    Grid Variance(int component) =>
                        components[component].StandardError.Map(error => Math.Pow(error / unit, 2));
                    return components[0] with
                    {
                        Estimate = Combine(count, component => components[component].Estimate, Share),
                        LazyStandardError = new(() =>
                            Combine(count, Variance, component => Math.Pow(Share(component), 2))
                                .Map(variance => unit * Math.Sqrt(variance))
                        ),
                        Warnings = [.. components.SelectMany(fit => fit.Warnings).Distinct()],
                    };
                }
            ),
        ];
    }

    private static Grid Combine(int count, Func<int, Grid> term, Func<int, double> weight)
    {
        var first = term(0);
        double[] sum = new double[first.Count];
        for (int index = 0; index < count; index++)
        {
            var values = (index == 0 ? first : term(index)).Values;
            double factor = weight(index);
            for (int cell = 0; cell < sum.Length; cell++)
            {
                sum[cell] += factor * values[cell];
            }
        }

        return first.WithValues(sum);
    }
}
