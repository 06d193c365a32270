using Composite.Core.Noise.Survey;

namespace Composite.Core.Fitting;

/// <summary>
/// Fits channels in the cosine basis across them. For red, green and blue that is brightness and two opponent colours:
/// the first holds most of the detail at a better ratio of signal to noise, and the others are smooth.
/// </summary>
internal static class Channels
{
    /// <param name="channels">Observations of one shape.</param>
    /// <param name="remeasure">Whether to estimate each component's σ: channels may share their noise.</param>
    /// <param name="solve">The estimator. It is called at most once per channel.</param>
    public static Fit[] Fit(Observation[] channels, bool remeasure, Func<Observation, Fit> solve)
    {
        // A copy, as in a grey image stored in colour, is no second observation.
        Observation[] distinct = [.. channels.DistinctBy(channel => channel.Data)];
        Observation[] noisy = [.. distinct.Where(channel => channel.Sigma > 0 && !ConstantFit.Applies(channel.Data))];
        Observation[] joint = [.. noisy.Where(channel => channel.Precision.AsSpan().SequenceEqual(noisy[0].Precision))];
        var together = joint.Length > 1 ? FitJointly(joint, remeasure, solve) : [];
        var fits = joint.Zip(together).ToDictionary(pair => pair.First.Data, pair => pair.Second);
        foreach (var channel in distinct.Where(channel => !fits.ContainsKey(channel.Data)))
        {
            fits[channel.Data] = solve(channel);
        }

        return [.. channels.Select(channel => fits[channel.Data])];
    }

    private static Fit[] FitJointly(Observation[] channels, bool remeasure, Func<Observation, Fit> solve)
    {
        int count = channels.Length;
        double Cosine(int component, int channel) =>
            Math.Sqrt((component == 0 ? 1.0 : 2.0) / count) * Math.Cos(Math.PI * component * (channel + 0.5) / count);

        // The components keep the units of the first channel, for estimators whose settings depend on units.
        double unit = channels[0].Sigma;
        var components = new Fit[count];
        for (int component = 0; component < count; component++)
        {
            double Weight(int channel) => Cosine(component, channel) * unit / channels[channel].Sigma;
            var data = Combine(count, channel => channels[channel].Data, Weight);
            double sigma = remeasure ? new NoiseSurvey(data, null).Sigma : unit;
            components[component] = solve(new Observation(data, sigma, channels[0].Precision));
        }

        return
        [
            .. channels.Select(
                (observation, channel) =>
                {
                    double Share(int component) => Cosine(component, channel) * observation.Sigma / unit;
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
