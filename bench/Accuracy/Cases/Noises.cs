using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace Composite.Accuracy.Cases;

/// <summary>A way to spoil a truth whose values span [0, 1].</summary>
/// <param name="Name">Its part in a case's name.</param>
/// <param name="Spoil">The noisy values, from the truth and its shape.</param>
/// <param name="Mean">The value to be recovered at each level of the truth, where that is not the level itself.</param>
internal sealed record Corruption(
    string Name,
    Func<double[], int[], Random, double[]> Spoil,
    Func<double, double>? Mean = null
);

/// <summary>The kinds of noise. All can be drawn in any rank.</summary>
internal static class Noises
{
    /// <summary>The standard deviation of correlated noise.</summary>
    private const double Sigma = 0.08;

    public static readonly (string Group, Corruption[] Kinds)[] Groups =
    [
        (
            "correlated",
            [
                Filtered("faint", k => k.Aggregate(1.0, (gain, f) => gain * (1 + (0.16 * Cos(Tau * f))))),
                Filtered("optical", k => Exp(-14 * TensorPrimitives.SumOfSquares(k))),
                Filtered("lagging", k => Autoregression(0.55, k[0])),
                Filtered("diagonal", k => Autoregression(0.6, k.Sum())),
                Filtered("oblique", k => Exp(-Pow(5 * ((0.9 * k[^1]) - (0.4 * k[..^1].Sum())), 2)) + 0.1),
                Filtered("alternating", k => Autoregression(-0.45, k[^1])),
                Filtered("ramp", k => Sqrt(TensorPrimitives.Norm(k)) * Exp(-9 * TensorPrimitives.SumOfSquares(k))),
                Added("upsampled", Sigma, Upsampled),
            ]
        ),
        (
            "by-level",
            [
                Counts("counts-high", low: 10, high: 200),
                Counts("counts-low", low: 0.5, high: 10),
                Counts("counts-sparse", low: 0.1, high: 1.5),
                ByCell("camera", (g, r) => (Poisson.Sample(r, 1 + (40 * g)) - 1 + Normal.Sample(r, 0, 2)) / 40),
                ByCell("speckle", (g, r) => ((g + 0.2) * Gamma.Sample(r, 6, 6)) - 0.2),
                ByCell("gamma-curve", GammaCurve),
                Clipped("clipped", sigma: 0.12, low: 0.15, high: 0.9),
            ]
        ),
        (
            "by-place",
            [
                Uneven("sloping", x => 0.08 * Exp(0.8 * x[0])),
                Uneven("vignetted", x => 0.04 + (0.14 * TensorPrimitives.SumOfSquares(x) / x.Length)),
                Uneven("stitched", x => x[^1] < 0.2 ? 0.05 : 0.13),
            ]
        ),
        (
            "outliers",
            [
                ByCell("student", (g, r) => StudentT.Sample(r, g, 0.05, 3.5)),
                ByCell("laplace", (g, r) => Laplace.Sample(r, g, 0.07)),
                ByCell("spikes", (g, r) => Normal.Sample(r, g, 0.06) + (Chance(r, 0.03) ? 0.5 + r.NextDouble() : 0)),
                ByCell("salt-pepper", (g, r) => Chance(r, 0.08) ? r.Next(2) : Normal.Sample(r, g, 0.04)),
            ]
        ),
    ];

    public static Corruption White(double sigma) => ByCell($"white-{sigma}", (g, r) => Normal.Sample(r, g, sigma));

    private static bool Chance(Random random, double probability) => random.NextDouble() < probability;

    private static Corruption ByCell(string name, Func<double, Random, double> draw) =>
        new(name, (truth, _, random) => Array.ConvertAll(truth, level => draw(level, random)));

    private static Corruption Added(string name, double scale, Func<int[], Random, double[]> draw) =>
        new(name, (truth, shape, random) => [.. truth.Zip(draw(shape, random), (g, noise) => g + (scale * noise))]);

    private static Corruption Filtered(string name, Func<double[], double> gain) =>
        Added(name, Sigma, (shape, random) => Arrays.RandomField(shape, random, gain));

    private static Corruption Uneven(string name, Func<double[], double> sigma) =>
        Added(name, 1, (shape, random) => Arrays.Sample(shape, x => Normal.Sample(random, 0, sigma(x))));

    private static Corruption Counts(string name, double low, double high) =>
        ByCell(name, (g, r) => (Poisson.Sample(r, double.Lerp(low, high, g)) - low) / (high - low));

    /// <summary>The gain of a first-order recursion whose neighbours have this correlation.</summary>
    private static double Autoregression(double correlation, double frequency) =>
        1 / Sqrt(1 + (correlation * correlation) - (2 * correlation * Cos(Tau * frequency)));

    /// <summary>White noise, enlarged to twice its size by linear interpolation.</summary>
    private static double[] Upsampled(int[] shape, Random random)
    {
        double[] noise = Arrays.Tabulate(shape, _ => Normal.Sample(random, 0, 1));
        for (int axis = 0; axis < shape.Length; axis++)
        {
            Arrays.ChangeLines(noise, shape, axis, InterpolateOddCells);
        }

        return Arrays.Standardise(noise);

        static void InterpolateOddCells(double[] line)
        {
            for (int i = 1; i < line.Length; i += 2)
            {
                line[i] = (line[i - 1] + line[i + 1 < line.Length ? i + 1 : i - 1]) / 2;
            }
        }
    }

    /// <summary>Light with shot and read noise, stored for a display: the dark parts are the noisiest.</summary>
    private static double GammaCurve(double level, Random random)
    {
        const double Power = 2.2, Black = 0.35, Photons = 40, ReadNoise = 1.5;
        double mean = Photons * Pow(level + Black, Power);
        double light = Poisson.Sample(random, mean) + Normal.Sample(random, 0, ReadNoise);
        return Pow(Max(light, 0) / Photons, 1 / Power) - Black;
    }

    /// <summary>The value to recover is the mean of the clipped data, as many frames would give it.</summary>
    private static Corruption Clipped(string name, double sigma, double low, double high)
    {
        double MeanExcess(double gap) => (gap * Normal.CDF(0, sigma, gap)) + (sigma * Normal.PDF(0, 1, gap / sigma));
        return ByCell(name, (g, r) => Clamp(Normal.Sample(r, g, sigma), low, high)) with
        {
            Mean = g => low + MeanExcess(g - low) - MeanExcess(g - high),
        };
    }
}
