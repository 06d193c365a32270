using System.CommandLine;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options of <c>composite decompose</c>, and the job that they describe.</summary>
internal sealed class DecomposeCommand : Command
{
    private readonly Argument<string> input = new("IN")
    {
        Description = "An image or a volume, in any format that denoise reads.",
    };

    public DecomposeCommand()
        : base("decompose", "Find the index G and the link f of an image or a volume, and denoise it with them.")
    {
        Add(input);
        this.Value("--output", "OUT", "The estimate; the format follows the extension. It may be IN.", "-o").Required =
            true;
        this.Value("--index", "FILE", "Also write G, with mean 0 and standard deviation 1.");
        this.Value("--link", "FILE.csv", "Also write f, in the columns index, link and standard_error.");
        this.Value("--lighting", "FILE", "Also write a and b of the model a + b·f(G), as two channels.");
        Answers.AddTo(this);
        this.Value("--report", "FILE.html", "Also write a page with G's contours, f, and checks.");
        NoiseFlags.AddTo(this);
        Add(new Option<bool>("--fill") { Description = "Estimate missing cells too." });
        InputFlags.AddTo(this);
        this.Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
        SetAction(line => Describe(line).Run());
    }

    private DecomposeJob Describe(ParseResult line) =>
        new()
        {
            Input = InputFlags.Choose(line, line.GetRequiredValue(input)),
            Output = line.GetRequiredValue<string>("--output"),
            Answers = new(line, line.GetRequiredValue<string>("--output"), new DecompositionEstimator()),
            Index = line.Text("--index"),
            Link = line.Text("--link"),
            Lighting = line.Text("--lighting"),
            Report = line.Text("--report"),
            Estimator = NoiseFlags.Apply(line, new DecompositionEstimator()) with
            {
                Threads = line.Count("--threads"),
                Fill = line.GetValue<bool>("--fill"),
            },
            SigmaMap = line.Text("--sigma-map"),
            Quiet = line.GetValue<bool>("--quiet"),
        };
}
