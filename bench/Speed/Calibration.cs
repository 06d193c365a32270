using Composite.Core;
using static System.Math;

namespace Composite.Benchmarks;

/// <summary>
/// Measures how much the default constants of sections 2 and 5 lose to the best choice for each case.
/// </summary>
internal static class Calibration
{
    /// <summary>The multiples of the default constant that are tried.</summary>
    private static readonly double[] Multiples = [0.25, 0.5, 0.7, 1, 1.4, 2, 4];

    private static readonly int[][] Shapes =
    [
        [2048],
        [160, 160],
        [40, 40, 40],
    ];

    private static readonly Smoothness[] Smoothnesses =
    [
        new(1, 2),
        new(0.5, 2),
        new(0.75, 1.5),
        new(1.25, 2),
        new(1.5, 2),
        new(1.75, 2),
        new(1.4, 1.6),
        new(2, 2),
        new(1.5, 1.5),
        new(1, 1),
        new(0.5, 1),
        new(1.5, 0.8),
    ];

    public static void Print()
    {
        Console.WriteLine($"Geometric means, at these multiples of the default: {string.Join(", ", Multiples)}");
        Console.WriteLine("C₁ of section 5: the error over that of the best multiple for each case");
        var trials = Shapes.SelectMany(shape =>
            Smoothnesses.SelectMany(smoothness =>
                Cases(shape, smoothness)
                    .Select(trial => (Zone: smoothness.Zone(shape.Length), Errors: Minimax(trial, smoothness)))
            )
        );
        foreach (var zone in trials.GroupBy(trial => trial.Zone, trial => trial.Errors).OrderBy(zone => zone.Key))
        {
            PrintRow($"{zone.Key} sup", zone.Select(errors => Relative(errors.Select(error => error.Sup))));
            PrintRow($"{zone.Key} RMSE", zone.Select(errors => Relative(errors.Select(error => error.Rmse))));
        }

        Console.WriteLine("C of section 2: the RMSE over that of the best single bandwidth for each case");
        foreach (int[] shape in Shapes[..2])
        {
            PrintRow(
                $"{shape.Length}-D",
                Smoothnesses[..3].SelectMany(smoothness => Cases(shape, smoothness)).Select(Selection)
            );
        }
    }

    /// <summary>A function on [−1, 1]^d at the centres of cells, scaled to [0, 1].</summary>
    public static Grid Scaled(int[] shape, Func<double[], double> function)
    {
        double[] values = Grid.Sample(shape, function).Values.ToArray();
        double low = values.Min(),
            high = values.Max();
        return Grid.Wrap(shape, [.. values.Select(value => (value - low) / (high - low))]);
    }

    /// <summary>Three indices with a kink of order β, two links with kinks of order γ, and two noise levels.</summary>
    private static IEnumerable<Case> Cases(int[] shape, Smoothness smoothness)
    {
        double Kink(double t) => 0.3 * (smoothness.Beta > 1 ? Sign(t) : 1) * Pow(Abs(t), smoothness.Beta);
        Func<double[], double>[] indices =
        [
            x => x.Sum(t => t * t) - 0.45 + Kink(x[^1] - 0.2),
            x => x[0] + Kink(Sin(2 * x[^1])) + (x.Length > 2 ? 0.3 * x[1] : 0),
            x => (x[0] * x[^1]) + (0.5 * x[x.Length / 2]) + Kink(x[0] + x[^1] - 0.3),
        ];
        Func<double, double>[] links =
        [
            u => Pow(Abs(u), smoothness.Gamma),
            u => Pow(Abs(Sin(2 * u)), smoothness.Gamma),
        ];
        GaussianNoise[] noises = [new(0.03), new(0.2)];
        return indices
            .SelectMany(_ => links, (index, link) => Scaled(shape, x => link(index(x))))
            .SelectMany(_ => noises, (truth, noise) => (truth, noise))
            .Select((pair, seed) => new Case(pair.truth, pair.noise, pair.noise.AddTo(pair.truth, seed)));
    }

    private static (double Sup, double Rmse)[] Minimax(Case trial, Smoothness smoothness)
    {
        int rank = trial.Truth.Rank;
        return
        [
            .. Multiples.Select(multiple =>
                trial.Errors(
                    new MinimaxEstimator(smoothness)
                    {
                        BiasConstant = multiple * MinimaxEstimator.DefaultBiasConstant(rank, smoothness),
                        Directions = rank == 3 && smoothness.Zone(rank) != Zone.P4 ? 24 : null,
                    }
                )
            ),
        ];
    }

    private static double[] Selection(Case trial)
    {
        double[] bandwidths = trial.Truth.Rank == 1 ? [1, 2, 4, 8, 16, 32, 64] : [1, 2, 4, 8, 16];
        double single = bandwidths.Min(bandwidth =>
            trial.Errors(new SelectionEstimator(WeightFamily.Bandwidths(bandwidth))).Rmse
        );
        var estimator = new SelectionEstimator(WeightFamily.Bandwidths(bandwidths));
        return
        [
            .. Multiples.Select(multiple =>
                trial.Errors(estimator with { ThresholdConstant = multiple * estimator.ThresholdConstant }).Rmse
                / single
            ),
        ];
    }

    private static double[] Relative(IEnumerable<double> errors) => [.. errors.Select(error => error / errors.Min())];

    private static void PrintRow(string name, IEnumerable<double[]> ratios)
    {
        double[][] all = [.. ratios];
        var means = Multiples.Select((_, column) => $"{Exp(all.Average(row => Log(row[column]))),6:F2}");
        Console.WriteLine($"{name,-8}{string.Concat(means)}   {all.Length} cases");
    }

    private sealed record Case(Grid Truth, GaussianNoise Noise, Grid Noisy)
    {
        public (double Sup, double Rmse) Errors(Estimator estimator)
        {
            var estimate = (estimator with { Noise = Noise, Threads = 1 }).Fit(Noisy).Estimate;
            double[] errors = [.. estimate.Values.ToArray().Zip(Truth.Values.ToArray(), (a, b) => Abs(a - b))];
            return (errors.Max(), Sqrt(errors.Average(error => error * error)));
        }
    }
}
