using System.CommandLine;
using System.Globalization;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options that choose the paper's estimator.</summary>
internal static class PaperFlags
{
    public static void AddTo(Command command)
    {
        command.Value("--gamma", "G", "With --beta: the paper's estimator for a link of this smoothness, at most 2.");
        command.Value("--beta", "B", "With --gamma: the smoothness of the index, at most 2.");
        command.Value(
            "--lambda",
            "L|auto",
            "The size of the paper's weights; auto chooses it from the data. From the balance (17) if absent."
        );
        command.Value("--directions", "N", "The number of the paper's directions; in 2-D the angles kπ/N.");
    }

    /// <summary>The paper's estimator if its smoothness is given, and else the default.</summary>
    public static Estimator Choose(ParseResult line)
    {
        bool auto = line.Text("--lambda") == "auto";
        double? gamma = line.Number("--gamma"),
            beta = line.Number("--beta"),
            lambda = auto ? null : Size(line.Text("--lambda"));
        int? directions = line.Count("--directions");
        Flags.Forbid(gamma.HasValue != beta.HasValue, "--gamma and --beta must be given together.");
        Flags.Forbid(
            gamma is null && (auto || lambda.HasValue || directions.HasValue),
            "--lambda and --directions need --gamma and --beta."
        );
        return gamma.HasValue
            ? new MinimaxEstimator(new Smoothness(gamma.Value, beta!.Value))
            {
                Lambda = lambda,
                AutoLambda = auto,
                Directions = directions,
            }
            : new AdaptiveEstimator();
    }

    private static double? Size(string? text) =>
        text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw Flags.Invalid("--lambda", "a number or auto", text);
}
