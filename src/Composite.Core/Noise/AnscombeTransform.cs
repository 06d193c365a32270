namespace Composite.Core.Noise;

/// <summary>
/// The generalised Anscombe transform 2√(x + s² + 3/8), which gives a Poisson count x with Gaussian noise of standard
/// deviation s a variance near 1. Below x = −s² it goes on along its tangent, so that no value is lost.
/// </summary>
/// <remarks>
/// A smoother estimates the mean of the transform, which is less than the transform of the mean. The way back inverts
/// that mean, summed over the Poisson distribution: it is the algebraic inverse plus a tabulated correction, which
/// tends to a quarter of a count.
/// </remarks>
internal sealed class AnscombeTransform(double readNoise)
{
    private const double Shift = 3.0 / 8;

    /// <summary>
    /// The greatest tabulated rate, in counts. Beyond it the correction changes by less than 1e-4 counts.
    /// </summary>
    private const double LastRate = 64;

    /// <summary>The count at which the sums stop, eight standard deviations above the last rate.</summary>
    private const int LastCount = 128;

    private const int Nodes = 257;

    private static readonly double Knee = 2 * Math.Sqrt(Shift);

    private readonly double readVariance = readNoise * readNoise;

    private (double[] Means, double[] Corrections)? table;

    /// <summary>The counts per unit of the transform, around one of its values.</summary>
    public static double InverseSlope(double transformed) => Math.Max(transformed, Knee) / 2;

    public double Forward(double count)
    {
        double variance = count + readVariance;
        return variance >= 0 ? 2 * Math.Sqrt(variance + Shift) : Knee + (2 * variance / Knee);
    }

    /// <summary>The rate at which the transform has this mean.</summary>
    public double UnbiasedInverse(double mean)
    {
        var (means, corrections) = table ??= Tabulate();
        int found = mean >= means[^1] ? Nodes : Array.BinarySearch(means, mean);
        int above = found >= 0 ? found : ~found;
        double correction = above is 0 or Nodes
            ? corrections[Math.Min(above, Nodes - 1)]
            : double.Lerp(
                corrections[above - 1],
                corrections[above],
                (mean - means[above - 1]) / (means[above] - means[above - 1])
            );
        return Inverse(mean) + correction;
    }

    private double Inverse(double transformed) =>
        (transformed >= Knee ? (transformed * transformed / 4) - Shift : (transformed - Knee) * Knee / 2)
        - readVariance;

    private (double[] Means, double[] Corrections) Tabulate()
    {
        double[] byCount = [.. Enumerable.Range(0, LastCount + 1).Select(MeanOverReadNoise)];
        double[] means = new double[Nodes],
            corrections = new double[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            double rate = LastRate * Math.Pow(node / (Nodes - 1.0), 2),
                probability = Math.Exp(-rate);
            for (int count = 0; count <= LastCount; probability *= rate / ++count)
            {
                means[node] += probability * byCount[count];
            }

            corrections[node] = rate - Inverse(means[node]);
        }

        return (means, corrections);
    }

    /// <summary>The trapezoidal rule, over six standard deviations each way.</summary>
    private double MeanOverReadNoise(int count)
    {
        double sum = 0,
            mass = 0;
        for (double z = -6; z <= 6; z += 0.125)
        {
            double density = Math.Exp(-z * z / 2);
            sum += density * Forward(count + (readNoise * z));
            mass += density;
        }

        return sum / mass;
    }
}
