using System.CommandLine;
using System.Globalization;
using Composite.Core;
using Composite.IO;

namespace Composite.Cli;

/// <summary>The options of <c>composite denoise</c>, and the job that they describe.</summary>
internal sealed class DenoiseCommand : Command
{
    private readonly Argument<string> input = new("IN")
    {
        Description = "A .npy, TIFF, PNG, JPEG, NIfTI, CSV or TSV file.",
    };

    public DenoiseCommand()
        : base("denoise", "Denoise a curve, an image or a volume.")
    {
        Add(input);
        this.Value("--output", "OUT", "The file to write; the format follows the extension. It may be IN.", "-o")
            .Required = true;
        this.Value("--standard-error", "FILE", "Also write the standard error of each cell. It leaves out bias.");
        this.Value("--direction", "FILE", "Also write the direction of ∇G, one channel per axis.");
        this.Value("--report", "FILE.html", "Also write a page with pictures and checks.");
        NoiseFlags.AddTo(this);
        this.Value("--spacing", "A,B[,C]", "The size of a cell along each axis, in place of the file's.");
        this.Value("--mask", "FILE", "Cells where this grid is 0 count as missing.");
        Add(new Option<bool>("--fill") { Description = "Estimate missing cells too." });
        PaperFlags.AddTo(this);
        this.Value("--last-axis", "space|channel|series", ".npy: what the last axis is; space if absent.");
        TableFlags.AddTo(this);
        this.Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
        SetAction(line => Describe(line).Run());
    }

    private static double[]? ChooseSpacing(ParseResult line) =>
        line.Text("--spacing") is not { } text
            ? null
            : Array.ConvertAll(text.Split(','), part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double step)
                && step > 0
                && double.IsFinite(step)
                    ? step
                    : throw Flags.Invalid("--spacing", "numbers above 0 with commas between", text)
            );

    private static ReadOptions ChooseReading(ParseResult line) =>
        TableFlags.Choose(line, (AxisKind?)line.Choice("--last-axis", "space", "series", "channel"));

    private static Estimator ChooseEstimator(ParseResult line) =>
        NoiseFlags.Apply(line, PaperFlags.Choose(line)) with
        {
            Threads = line.Count("--threads"),
            Fill = line.GetValue<bool>("--fill"),
        };

    private DenoiseJob Describe(ParseResult line) =>
        new()
        {
            Input = line.GetRequiredValue(input),
            Output = line.GetRequiredValue<string>("--output"),
            StandardError = line.Text("--standard-error"),
            Direction = line.Text("--direction"),
            Report = line.Text("--report"),
            Estimator = ChooseEstimator(line),
            SigmaMap = line.Text("--sigma-map"),
            Mask = line.Text("--mask"),
            Spacing = ChooseSpacing(line),
            Reading = ChooseReading(line),
            Quiet = line.GetValue<bool>("--quiet"),
        };
}
