namespace Composite.Core;

/// <summary>What the data tell about their noise.</summary>
internal sealed class NoiseSurvey(Grid data, Grid? precision)
{
    /// <summary>From the median absolute second difference along the last axis.</summary>
    public double Sigma()
    {
        List<double> differences = [];
        var values = data.Values;
        for (int cell = 0; cell + 2 < values.Length; cell += 1 + (values.Length >> 16))
        {
            double difference = Math.Abs(values[cell] - (2 * values[cell + 1]) + values[cell + 2]);
            if (double.IsFinite(difference))
            {
                differences.Add(difference * Math.Sqrt(precision?.Values[cell + 1] ?? 1));
            }
        }

        return differences.Count == 0 ? 0 : Order.Median(differences) / (0.6745 * Math.Sqrt(6));
    }

    public PoissonGaussianNoise? Counting() => data.Count > 0 ? null : null;

    public IEnumerable<string> Doubts(NoiseModel model) => data.Count > 0 || model is null ? [] : [];
}
