using System.CommandLine;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options of <c>composite denoise</c>, and the job that they describe.</summary>
internal sealed class DenoiseCommand : Command
{
    private readonly Argument<string[]> inputs = new("IN")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "A NumPy, TIFF, PNG, JPEG, NIfTI, HDF5 or NetCDF-4 file, an ESRI grid, or a table; or several.",
    };

    public DenoiseCommand()
        : base("denoise", "Denoise a curve, an image or a volume.")
    {
        Add(inputs);
        this.Value(
            "--output",
            "OUT",
            "The file to write, in the format of its extension, or a folder.",
            "-o"
        ).Required = true;
        Answers.AddTo(this);
        this.Value("--direction", "FILE", "Also write the direction of ∇G, one channel per axis.");
        this.Value("--report", "FILE.html", "Also write a page with pictures and checks.");
        NoiseFlags.AddTo(this);
        Add(new Option<bool>("--fill") { Description = "Estimate missing cells too." });
        PaperFlags.AddTo(this);
        InputFlags.AddTo(this);
        this.Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
        SetAction(Run);
    }

    private static Estimator ChooseEstimator(ParseResult line) =>
        NoiseFlags.Apply(line, PaperFlags.Choose(line)) with
        {
            Threads = line.Count("--threads"),
            Fill = line.GetValue<bool>("--fill"),
        };

    private static DenoiseJob Describe(ParseResult line, Estimator estimator, string input, string output) =>
        new()
        {
            Input = InputFlags.Choose(line, input),
            Output = output,
            Answers = new(line, output, estimator),
            Direction = line.Text("--direction"),
            Report = line.Text("--report"),
            Estimator = estimator,
            SigmaMap = line.Text("--sigma-map"),
            Quiet = line.GetValue<bool>("--quiet"),
        };

    private int Run(ParseResult line)
    {
        (string[] paths, string output) = (line.GetRequiredValue(inputs), line.GetRequiredValue<string>("--output"));

        // The parser takes a misspelt option for one more input.
        string? stray = paths.Length > 1 ? Array.Find(paths, path => path is ['-', ..] && !File.Exists(path)) : null;
        Flags.Forbid(stray is not null, $"Unrecognized command or argument '{stray}'. See --help.");
        Estimator estimator = ChooseEstimator(line);
        Rehearsal.Start(estimator);
        if (Batch.Applies(paths, output))
        {
            return Batch.Run(paths, output, (input, own) => Describe(line, estimator, input, own));
        }

        Describe(line, estimator, paths[0], output).Run();
        return 0;
    }
}
