using Composite.Accuracy.Cases;
using Composite.Core;

namespace Composite.Accuracy.Covering;

/// <summary>Prints how intervals, bands and the estimated RMSE hold up.</summary>
internal static class Coverage
{
    public static void Report(Estimator estimator, Case[] cases, bool each)
    {
        Estimator serial = estimator with { Threads = 1 };
        var trials = new Trial[cases.Length][];
        Parallel.For(
            0,
            cases.Length,
            at => trials[at] = [.. Trial.Draws(cases[at]).Select(pair => Trial.Of(serial.Fit(pair.Noisy), pair))]
        );
        Console.WriteLine("At 95%: the cells that the interval covers, and in its worst case; its half-width over the");
        Console.WriteLine("error's 95th percentile; the draws that the band holds; its half-width over the sup error;");
        Console.WriteLine("and the median of the estimated RMSE over the real one, and of how far that lies from 1.");
        Console.WriteLine($"{"",-18}{"half",-9}cases  covered  worst  width    held  width    RMSE    off");
        foreach (
            var group in cases
                .Zip(trials)
                .GroupBy(pair => (each ? pair.First.Name : pair.First.Group, pair.First.Split))
        )
        {
            Trial[][] own = [.. group.Select(pair => pair.Second)];
            double Mean(Func<Trial, double> figure) => own.Average(draws => draws.Average(figure));
            double Median(Func<Trial, double> figure) =>
                MathNet.Numerics.Statistics.Statistics.Median(own.SelectMany(draws => draws).Select(figure));
            double worst = own.Min(draws => draws.Average(trial => trial.Covered));
            Console.WriteLine(
                $"{group.Key.Item1,-17} {group.Key.Split,-9}{own.Length,5}"
                    + $"{100 * Mean(trial => trial.Covered),8:F1}%{100 * worst,6:F0}%{Mean(trial => trial.Width),7:F2}"
                    + $"{Mean(trial => trial.Held ? 100 : 0),7:F0}%{Mean(trial => trial.BandWidth),7:F2}"
                    + $"{Median(trial => trial.Rmse),8:F2}{100 * Median(trial => Math.Abs(trial.Rmse - 1)),6:F0}%"
            );
        }
    }
}
