using Composite.Accuracy.Cases;
using Composite.Accuracy.Search;
using Composite.Core;
using Composite.Core.Fitting;
using Composite.Core.Fitting.Errors;
using Composite.Core.Kernels;

namespace Composite.Accuracy.Covering;

/// <summary>Searches the constants of the error's model on the tuning half. Each draw is fitted once.</summary>
internal static class Calibration
{
    /// <summary>
    /// Beyond this many standard errors in the mean square, a fit has mistaken its noise, and cannot know.
    /// </summary>
    private const double Mistaken = 3;

    /// <summary>The cells of a draw that are scored, at most.</summary>
    private const int Probes = 4096;

    /// <summary>The weights of a group in other noise and of one from files, beside one in white noise.</summary>
    private const double OtherNoise = 0.2,
        FromFiles = 2;

    public static void Run(Estimator estimator, Case[] cases, int rounds)
    {
        foreach (var rank in cases.Where(problem => problem.Split == Split.Tuning).GroupBy(problem => problem.Rank))
        {
            Draw[] draws =
            [
                .. rank.AsParallel()
                    .AsOrdered()
                    .SelectMany(problem => Trial.Draws(problem).Select(pair => new Draw(problem, pair, estimator)))
                    .Where(draw => draw.IsSound),
            ];
            var groups = draws.GroupBy(draw => draw.Case.Group).ToArray();
            double Weight(Case problem) => problem.Redraw is null ? FromFiles : problem.IsWhite ? 1 : OtherNoise;
            ErrorTuning start = ErrorTuning.For(rank.Key),
                found = CoordinateSearch.Run(start, [.. Constant.In(start)], rounds, tuning =>
                    groups.Sum(group =>
                        Weight(group.First().Case) * group.AsParallel().Select(draw => draw.Loss(tuning)).Average()
                    ) / groups.Sum(group => Weight(group.First().Case))
                );
            Console.WriteLine($"{rank.Key} axes: {found}");
        }
    }

    private sealed class Draw
    {
        private static readonly double Reach = Core.Fitting.Errors.Reach.OfCell(Trial.Level);

        private readonly Observation observation;
        private readonly Fit fit;
        private readonly int[] cells;
        private readonly double[] errors;
        private readonly double floor;

        public Draw(Case problem, Pair pair, Estimator estimator)
        {
            observation = new Intake(pair.Noisy, estimator, Workload.Serial).Observation;
            (Case, fit, floor) = (problem, estimator.Solve(observation, Workload.Serial), pair.Floor);
            int[] all = Trial.Scored(pair);
            new Random(1).Shuffle(all);
            cells = [.. all.Take(Probes)];
            errors = Array.ConvertAll(cells, cell => Math.Abs(fit.Estimate.Values[cell] - pair.Truth[cell]));
            IsSound =
                errors.Sum(error => (error * error) - floor)
                < cells.Sum(cell => Math.Pow(Mistaken * fit.StandardError.Values[cell], 2));
        }

        public Case Case { get; }

        public bool IsSound { get; }

        /// <summary>
        /// Laplace's negative log-likelihood, which wants each cell right, plus the squared logarithm of the factor by
        /// which the whole interval is off. An interval that is too narrow counts fivefold.
        /// </summary>
        public double Loss(ErrorTuning tuning)
        {
            const double MeanOverRms = 0.75;
            Grid stated = ErrorField.Of(observation, fit, tuning, Workload.Serial);
            double[] sizes = Array.ConvertAll(cells, cell => double.Hypot(stated.Values[cell], Math.Sqrt(floor))),
                ratios = [.. errors.Zip(sizes, (error, size) => error / size)];
            double off = Math.Log(Order.Quantile(ratios, Trial.Level) / Reach);
            return (ratios.Average() / MeanOverRms) + sizes.Average(Math.Log) + ((off > 0 ? 5 : 1) * off * off);
        }
    }
}
