using Composite.Accuracy.Cases;
using Composite.Accuracy.Scoring;
using Composite.Core;
using Composite.Core.Adaptive;

namespace Composite.Accuracy.Search;

/// <summary>Tunes the constants of one rank on the tuning half, and reports on both halves.</summary>
internal static class Tuner
{
    /// <summary>The constants of a rank whose names hold any of these texts; with none, all.</summary>
    public static Constant[] Constants(int rank, string[] texts) =>
        [.. Constant.In(Tuning.For(rank)).Where(constant => Filter.Passes(constant.Name, texts))];

    /// <summary>With no rounds, it only tells what the constants are worth. False if the preset fails a case.</summary>
    public static bool Run(int rank, Case[] cases, Constant[] constants, int rounds)
    {
        var scorer = new Scorer();
        Case[] seen = [.. cases.Where(problem => problem.Split == Split.Tuning)];
        Outcome[] ScoreAll(Tuning tuning) => scorer.Score(new AdaptiveEstimator { Tuning = tuning }, cases);
        Outcome[] ScoreSeen(Tuning tuning) => scorer.Score(new AdaptiveEstimator { Tuning = tuning }, seen);

        Console.WriteLine($"Rank {rank}: {constants.Length} constants, {seen.Length} tuning cases. With the preset:");
        Tuning preset = Tuning.For(rank);
        Outcome[] before = ScoreAll(preset);
        Report.ByGroup(before);
        Console.WriteLine();
        if (before.Any(outcome => outcome.Failure is not null))
        {
            return false;
        }

        Tuning tuned = preset;
        if (rounds > 0)
        {
            tuned = CoordinateSearch.Run(preset, constants, rounds, trial => Loss.Of(ScoreSeen(trial)));
            Console.WriteLine("\nAfter the search:");
            Outcome[] after = ScoreAll(tuned);
            Report.ByGroup(after);
            foreach (var half in before.Zip(after).GroupBy(pair => pair.First.Case.Split))
            {
                double change = Loss.Of(half.Select(pair => pair.Second)) - Loss.Of(half.Select(pair => pair.First));
                Console.WriteLine($"{half.Key} half: the loss changed by {Loss.Percent(change):+0.00;-0.00}%.");
            }

            PrintChanges(constants, preset, tuned);
        }

        Worth.Print(tuned, constants, ScoreSeen);
        Console.WriteLine();
        return true;
    }

    private static void PrintChanges(Constant[] constants, Tuning preset, Tuning tuned)
    {
        Constant[] changed = [.. constants.Where(constant => constant.ValueIn(tuned) != constant.ValueIn(preset))];
        Console.WriteLine($"\nChanged constants: {changed.Length}");
        foreach (Constant constant in changed)
        {
            Console.WriteLine($"  {constant.Name}: {constant.ValueIn(preset)} -> {constant.ValueIn(tuned)}");
        }

        Console.WriteLine();
    }
}
