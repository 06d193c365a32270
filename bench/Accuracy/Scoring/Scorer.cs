using System.Collections.Concurrent;
using Composite.Accuracy.Cases;
using Composite.Core;

namespace Composite.Accuracy.Scoring;

/// <summary>How an estimator did on a case.</summary>
/// <param name="Case">The case.</param>
/// <param name="Errors">Its errors, which are infinite if it failed.</param>
/// <param name="Yardstick">Those of the best Gaussian filter.</param>
/// <param name="Failure">Why it failed, or null.</param>
internal sealed record Outcome(Case Case, Errors Errors, Errors Yardstick, string? Failure)
{
    public Errors Ratio => new(Errors.Rmse / Yardstick.Rmse, Errors.Sup / Yardstick.Sup);
}

/// <summary>Fits cases side by side, each on one thread, and remembers their yardsticks.</summary>
internal sealed class Scorer
{
    private readonly ConcurrentDictionary<Case, Errors> yardsticks = new();

    public Outcome[] Score(Estimator estimator, Case[] cases)
    {
        Estimator serial = estimator with { Threads = 1 };
        var outcomes = new Outcome[cases.Length];

        // The largest go first, so that no core is left alone with one at the end.
        var order = Enumerable.Range(0, cases.Length).OrderByDescending(i => cases[i].Cells);
        Parallel.ForEach(
            Partitioner.Create(order, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            i => outcomes[i] = Score(serial, cases[i])
        );
        return outcomes;
    }

    private Outcome Score(Estimator estimator, Case problem)
    {
        Pair pair = problem.Data.Value;
        Errors yardstick = yardsticks.GetOrAdd(problem, _ => Errors.OfBestGaussian(pair));
        Outcome Failed(string why) =>
            new(problem, new(double.PositiveInfinity, double.PositiveInfinity), yardstick, why);
        try
        {
            Errors errors = Errors.Of(estimator.Fit(pair.Noisy).Estimate.Values, pair);
            return double.IsFinite(errors.Rmse / yardstick.Rmse)
                ? new(problem, errors, yardstick, null)
                : Failed($"the RMSE is {errors.Rmse}, and the yardstick's is {yardstick.Rmse}");
        }
        catch (Exception error)
        {
            // The search tries values that no stage was written for, so any exception is possible.
            return Failed($"{error.GetType().Name}: {error.Message}");
        }
    }
}
