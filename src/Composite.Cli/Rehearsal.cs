using Composite.Core;

namespace Composite.Cli;

/// <summary>
/// Has a spare core compile the estimator's code, by a tiny fit, while the input is still being read.
/// </summary>
internal static class Rehearsal
{
    private const int Side = 32;

    public static void Start(Estimator estimator)
    {
        if (Math.Min(estimator.Threads ?? int.MaxValue, Environment.ProcessorCount) > 1)
        {
            new Thread(() => Run(estimator is MinimaxEstimator)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool minimax)
    {
        double[] values = new double[Side * Side];
        values[0] = 1;
        Estimator plain = minimax
            ? new MinimaxEstimator(new Smoothness(1, 2)) { Lambda = 0.05, Directions = 4 }
            : new AdaptiveEstimator();
        _ = (plain with { Noise = new GaussianNoise(1), Threads = 1 }).Fit(Grid.Wrap([Side, Side], values)).Rmse;
    }
}
