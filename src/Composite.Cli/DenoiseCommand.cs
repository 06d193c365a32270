using System.CommandLine;
using System.Globalization;
using Composite.Core;
using Composite.IO;
using Composite.IO.Tables;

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
        Value("--output", "OUT", "The file to write; the format follows the extension. It may be IN.", "-o").Required =
            true;
        Value("--standard-error", "FILE", "Also write the standard error of each cell. It leaves out bias.");
        Value("--direction", "FILE", "Also write the direction of ∇G, one channel per axis.");
        Value("--report", "FILE.html", "Also write a page with pictures and checks.");
        Value("--noise", "gaussian|poisson-gaussian", "The kind of noise to estimate; gaussian if absent.");
        Value(
            "--sigma",
            "S",
            "The noise's standard deviation in the data's units; estimated if absent. With --gain, the read noise."
        );
        Value("--sigma-map", "FILE", "A standard deviation for each cell.");
        Value("--gain", "G", "Poisson-Gaussian noise: what one count adds to a value.");
        Value("--offset", "O", "With --gain: the value of no counts; 0 if absent.");
        Value("--spacing", "A,B[,C]", "The size of a cell along each axis, in place of the file's.");
        Value("--mask", "FILE", "Cells where this grid is 0 count as missing.");
        Add(new Option<bool>("--fill") { Description = "Estimate missing cells too." });
        Value("--gamma", "G", "With --beta: use the paper's estimator for a link of this smoothness, at most 2.");
        Value("--beta", "B", "With --gamma: the smoothness of the index, at most 2.");
        Value("--lambda", "L", "The size of the paper's weights; from the balance (17) if absent.");
        Value("--directions", "N", "The number of the paper's directions; in 2-D the angles kπ/N.");
        Value("--last-axis", "space|channel|series", ".npy: what the last axis is; space if absent.");
        Value("--table", "matrix|points", "Text: rows of a matrix, or rows of coordinates and a value.");
        Value("--bins", "A[,B[,C]]", "Text: bin the points to this many cells along each axis.");
        Value("--delimiter", "CHAR|tab|space", "Text: what stands between fields.");
        Value("--decimal", "point|comma", "Text: the decimal mark.");
        Value("--header", "yes|no", "Text: whether the first full row names the columns.");
        Value("--empty-rows", "skip|missing", "Text: what an empty row between values means.");
        Value("--threads", "N", "The most threads to use; all cores if absent. The result is the same.");
        Add(new Option<bool>("--quiet") { Description = "Print only warnings and errors." });
        SetAction(line => Describe(line).Run());
    }

    private static string? Text(ParseResult line, string name) => line.GetValue<string>(name);

    private static ArgumentException Invalid(string name, string allowed, string text) =>
        new($"{name} must be {allowed}, but is '{text}'.");

    private static double? Number(ParseResult line, string name) =>
        Text(line, name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw Invalid(name, "a number", text);

    private static int Count(string name, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : throw Invalid(name, "a whole number, at least 1", text);

    private static int? Count(ParseResult line, string name) => Text(line, name) is { } text ? Count(name, text) : null;

    /// <summary>The place of an option's value among its choices.</summary>
    private static int? Choice(ParseResult line, string name, params string[] choices) =>
        Text(line, name) is not { } text ? null
        : Array.IndexOf(choices, text) is >= 0 and var index ? index
        : throw Invalid(name, string.Join(" or ", choices), text);

    private static void Forbid(bool condition, string message)
    {
        if (condition)
        {
            throw new ArgumentException(message);
        }
    }

    private static double[]? ChooseSpacing(ParseResult line) =>
        Text(line, "--spacing") is not { } text
            ? null
            : Array.ConvertAll(text.Split(','), part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double step)
                && step > 0
                && double.IsFinite(step)
                    ? step
                    : throw Invalid("--spacing", "numbers above 0 with commas between", text)
            );

    private static ReadOptions ChooseReading(ParseResult line) =>
        new()
        {
            LastAxis = (AxisKind?)Choice(line, "--last-axis", "space", "series", "channel"),
            Table = (TableKind?)Choice(line, "--table", "matrix", "points"),
            Bins = Text(line, "--bins") is { } bins
                ? Array.ConvertAll(bins.Split(','), part => Count("--bins", part))
                : null,
            Delimiter = Text(line, "--delimiter") switch
            {
                null => null,
                "tab" or @"\t" => '\t',
                "space" => ' ',
                [var mark] => mark,
                var text => throw Invalid("--delimiter", "one character, tab or space", text),
            },
            DecimalMark = Choice(line, "--decimal", "point", "comma") is { } decimalMark ? ".,"[decimalMark] : null,
            Header = Choice(line, "--header", "yes", "no") is { } header ? header == 0 : null,
            EmptyRows = (EmptyRows?)Choice(line, "--empty-rows", "skip", "missing"),
        };

    private static NoiseModel? ChooseNoise(ParseResult line)
    {
        double? sigma = Number(line, "--sigma"),
            gain = Number(line, "--gain"),
            offset = Number(line, "--offset");
        int? kind = Choice(line, "--noise", "gaussian", "poisson-gaussian");
        Forbid(
            Text(line, "--sigma-map") is not null && (sigma.HasValue || gain.HasValue || kind == 1),
            "--sigma-map describes all of the noise: leave out --sigma, --gain and --noise."
        );
        Forbid(offset.HasValue && gain is null, "--offset needs --gain.");
        Forbid(gain.HasValue && kind == 0, "--gain describes Poisson-Gaussian noise, but --noise is gaussian.");
        Forbid(
            kind == 1 && sigma.HasValue && gain is null,
            "With --noise poisson-gaussian, --sigma is the read noise and needs --gain."
        );
        return gain.HasValue ? new PoissonGaussianNoise(gain.Value, offset ?? 0, sigma ?? 0)
            : sigma.HasValue ? new GaussianNoise(sigma.Value)
            : kind == 1 ? UnknownNoise.PoissonGaussian
            : null;
    }

    private static Estimator ChooseEstimator(ParseResult line)
    {
        double? gamma = Number(line, "--gamma"),
            beta = Number(line, "--beta"),
            lambda = Number(line, "--lambda");
        int? directions = Count(line, "--directions");
        Forbid(gamma.HasValue != beta.HasValue, "--gamma and --beta must be given together.");
        Forbid(
            gamma is null && (lambda.HasValue || directions.HasValue),
            "--lambda and --directions need --gamma and --beta."
        );
        Estimator estimator = gamma.HasValue
            ? new MinimaxEstimator(new Smoothness(gamma.Value, beta!.Value))
            {
                Lambda = lambda,
                Directions = directions,
            }
            : new AdaptiveEstimator();
        return estimator with
        {
            Noise = ChooseNoise(line),
            Threads = Count(line, "--threads"),
            Fill = line.GetValue<bool>("--fill"),
        };
    }

    private DenoiseJob Describe(ParseResult line) =>
        new()
        {
            Input = line.GetRequiredValue(input),
            Output = line.GetRequiredValue<string>("--output"),
            StandardError = Text(line, "--standard-error"),
            Direction = Text(line, "--direction"),
            Report = Text(line, "--report"),
            Estimator = ChooseEstimator(line),
            SigmaMap = Text(line, "--sigma-map"),
            Mask = Text(line, "--mask"),
            Spacing = ChooseSpacing(line),
            Reading = ChooseReading(line),
            Quiet = line.GetValue<bool>("--quiet"),
        };

    /// <summary>
    /// Values are taken as text: an option of each number type would cost more to compile than to use.
    /// </summary>
    private Option<string> Value(string name, string value, string description, params string[] aliases)
    {
        var option = new Option<string>(name, aliases) { HelpName = value, Description = description };
        Add(option);
        return option;
    }
}
