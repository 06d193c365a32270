using System.CommandLine;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options of <c>composite denoise</c>, and the job that they describe.</summary>
internal sealed class DenoiseCommand : Command
{
    private readonly Argument<string> input = new("IN")
    {
        Description = "A NumPy, TIFF, PNG, JPEG, NIfTI, HDF5 or NetCDF-4 file, an ESRI grid, or a table.",
    };

    public DenoiseCommand()
        : base("denoise", "Denoise a curve, an image or a volume.")
    {
        Add(input);
        this.Value("--output", "OUT", "The file to write; the format follows the extension. It may be IN.", "-o")
            .Required = true;
        DepthFlag.AddTo(this);
        this.Value("--standard-error", "FILE", "Also write the standard error of each cell. It leaves out bias.");
        this.Value("--direction", "FILE", "Also write the direction of ∇G, one channel per axis.");
        this.Value("--report", "FILE.html", "Also write a page with pictures and checks.");
        NoiseFlags.AddTo(this);
        Add(new Option<bool>("--fill") { Description = "Estimate missing cells too." });
        PaperFlags.AddTo(this);
        InputFlags.AddTo(this);
        this.Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
        SetAction(line => Describe(line).Run());
    }

    private static Estimator ChooseEstimator(ParseResult line) =>
        NoiseFlags.Apply(line, PaperFlags.Choose(line)) with
        {
            Threads = line.Count("--threads"),
            Fill = line.GetValue<bool>("--fill"),
        };

    private DenoiseJob Describe(ParseResult line) =>
        new()
        {
            Input = InputFlags.Choose(line, line.GetRequiredValue(input)),
            Output = line.GetRequiredValue<string>("--output"),
            Depth = DepthFlag.Choose(line),
            StandardError = line.Text("--standard-error"),
            Direction = line.Text("--direction"),
            Report = line.Text("--report"),
            Estimator = ChooseEstimator(line),
            SigmaMap = line.Text("--sigma-map"),
            Quiet = line.GetValue<bool>("--quiet"),
        };
}
