using Composite.Accuracy.Scoring;
using Composite.Core.Adaptive;

namespace Composite.Accuracy.Search;

/// <summary>How much the errors rise, in percent, when a constant is halved or doubled, whichever is worse.</summary>
/// <param name="Constant">The constant.</param>
/// <param name="Overall">The rise over all cases.</param>
/// <param name="InGroup">The greatest rise over any one group.</param>
/// <param name="Group">That group.</param>
internal sealed record Worth(Constant Constant, double Overall, double InGroup, string Group)
{
    /// <summary>A constant that is worth fewer percent than this in every group should be fixed or removed.</summary>
    private const double Negligible = 0.5;

    private static readonly double[] Factors = [0.5, 2];

    public static void Print(Tuning tuning, Constant[] constants, Func<Tuning, Outcome[]> score)
    {
        Console.WriteLine("Worth: the rise of the loss, in percent, when a constant is halved or doubled.");
        Outcome[] before = score(tuning);
        Worth[] worths = [.. constants.Select(constant => Of(constant, tuning, before, score))];
        int width = constants.Max(constant => constant.Name.Length);
        Console.WriteLine($"{"constant".PadRight(width)}{"value",9}{"overall",9}{"in group",10}");
        foreach (Worth worth in worths.OrderByDescending(worth => worth.InGroup))
        {
            Console.WriteLine(
                $"{worth.Constant.Name.PadRight(width)}{worth.Constant.ValueIn(tuning),9:G4}"
                    + $"{worth.Overall,9:F2}{worth.InGroup,10:F2}  {worth.Group}"
            );
        }

        Console.WriteLine(
            $"Of {worths.Length} constants, {worths.Count(worth => worth.InGroup < Negligible)} are worth under "
                + $"{Negligible}% in every group, and {worths.Count(worth => worth.Overall < Negligible)} overall."
        );
    }

    private static Worth Of(Constant constant, Tuning tuning, Outcome[] before, Func<Tuning, Outcome[]> score)
    {
        Outcome[][] trials = [.. Factors.Select(by => score(constant.With(tuning, by * constant.ValueIn(tuning))))];
        double Rise(Func<Outcome, bool> counts) =>
            Loss.Percent(trials.Max(after => Loss.Of(after.Where(counts))) - Loss.Of(before.Where(counts)));

        (string group, double rise) = before
            .Select(outcome => outcome.Case.Group)
            .Distinct()
            .Select(group => (Group: group, Rise: Rise(outcome => outcome.Case.Group == group)))
            .MaxBy(entry => entry.Rise);
        return new(constant, Rise(_ => true), rise, group);
    }
}
