using Composite.Accuracy.Cases;

namespace Composite.Accuracy.Scoring;

/// <summary>Prints outcomes.</summary>
internal static class Report
{
    public static void EachCase(Outcome[] outcomes)
    {
        Console.WriteLine($"{"case",-56}{"half",-9}{"RMSE",10}{"ratio",7}{"sup",10}{"ratio",7}");
        foreach (Outcome outcome in outcomes)
        {
            (Errors errors, Errors ratio) = (outcome.Errors, outcome.Ratio);
            Console.WriteLine(
                $"{outcome.Case.Name,-56}{outcome.Case.Split,-9}"
                    + $"{errors.Rmse,10:G4}{ratio.Rmse,7:F3}{errors.Sup,10:G4}{ratio.Sup,7:F3}"
            );
        }

        Console.WriteLine();
    }

    public static void ByGroup(Outcome[] outcomes)
    {
        string columns = $"{"cases",8}{"RMSE",7}{"sup",7}";
        Console.WriteLine("Errors over those of the best Gaussian filter, as geometric means. Below 1 is ahead.");
        Console.WriteLine($"{"",-16}{"tuning half",22}{"checking half",22}");
        Console.WriteLine($"{"group",-16}{columns}{columns}   worst RMSE");
        foreach (var group in outcomes.GroupBy(outcome => outcome.Case.Group))
        {
            Row(group.Key, [.. group]);
        }

        Row("all", outcomes);
        foreach (Outcome outcome in outcomes.Where(outcome => outcome.Failure is not null))
        {
            Console.Error.WriteLine($"{outcome.Case.Name} failed: {outcome.Failure}");
        }
    }

    private static void Row(string group, Outcome[] outcomes)
    {
        Outcome worst = outcomes.MaxBy(outcome => outcome.Ratio.Rmse)!;
        Console.WriteLine(
            $"{group,-16}{Means(outcomes, Split.Tuning)}{Means(outcomes, Split.Checking)}"
                + $"   {worst.Ratio.Rmse:F2} {worst.Case.Name.Replace($"{group}/", "", StringComparison.Ordinal)}"
        );
    }

    private static string Means(Outcome[] outcomes, Split split)
    {
        Errors[] ratios = [.. outcomes.Where(outcome => outcome.Case.Split == split).Select(outcome => outcome.Ratio)];
        string Mean(Func<Errors, double> error) =>
            ratios.Length == 0 ? "-" : $"{Math.Exp(ratios.Average(ratio => Math.Log(error(ratio)))):F3}";
        return $"{ratios.Length,8}{Mean(ratio => ratio.Rmse),7}{Mean(ratio => ratio.Sup),7}";
    }
}
