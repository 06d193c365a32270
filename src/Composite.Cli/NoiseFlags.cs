using System.CommandLine;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options that describe the noise.</summary>
internal static class NoiseFlags
{
    private static readonly string[] Kinds = ["auto", "gaussian", "poisson-gaussian", "rician"];

    public static void AddTo(Command command)
    {
        command.Value(
            "--noise",
            string.Join('|', Kinds),
            "The kind of noise to estimate. auto, if absent, finds what the data show; gaussian is one white σ."
        );
        command.Value(
            "--sigma",
            "S",
            "The noise's standard deviation in the data's units; estimated if absent. With --gain, the read noise."
        );
        command.Value("--sigma-map", "FILE", "A standard deviation for each cell.");
        command.Value("--gain", "G", "Poisson-Gaussian noise: what one count adds to a value.");
        command.Value("--offset", "O", "With --gain: the value of no counts; 0 if absent.");
        command.Value("--strength", "K", "Fit as if the noise were K times as great.");
        command.Value("--spikes", "keep|remove", "What becomes of lone spikes; keep if absent.");
        command.Value("--stripes", "rows|columns", "Remove an offset from each row, or from each column.");
        command.Value("--wrap", "PERIOD", "The values are angles, and this is a full turn.");
    }

    public static Estimator Apply(ParseResult line, Estimator estimator) =>
        estimator with
        {
            Noise = Choose(line),
            Strength = line.Number("--strength") ?? 1,
            Spikes = (SpikeHandling)(line.Choice("--spikes", "keep", "remove") ?? 0),
            Stripes = (Stripes?)line.Choice("--stripes", "rows", "columns"),
            Period = line.Number("--wrap"),
        };

    /// <summary>What the summary line says of the root mean square of the data less the estimate.</summary>
    public static string DescribeRemoved(double removed, bool ofFirst) =>
        (removed > 0 ? $"; removed {Flags.Size(removed, 3)} RMS" : "; nothing removed")
        + (ofFirst ? " from the first" : "");

    private static NoiseModel? Choose(ParseResult line)
    {
        double? sigma = line.Number("--sigma"),
            gain = line.Number("--gain"),
            offset = line.Number("--offset");
        string? kind = line.Choice("--noise", Kinds) is { } index ? Kinds[index] : null;
        bool mapped = line.Text("--sigma-map") is not null;
        Flags.Forbid(
            mapped && (sigma.HasValue || gain.HasValue || kind is not (null or "gaussian")),
            "--sigma-map describes all of the noise: leave out --sigma, --gain and --noise."
        );
        Flags.Forbid(offset.HasValue && gain is null, "--offset needs --gain.");
        Flags.Forbid(
            gain.HasValue && kind is not (null or "poisson-gaussian"),
            $"--gain describes Poisson-Gaussian noise, but --noise is {kind}."
        );
        Flags.Forbid(
            kind == "poisson-gaussian" && sigma.HasValue && gain is null,
            "With --noise poisson-gaussian, --sigma is the read noise and needs --gain."
        );
        Flags.Forbid(kind == "auto" && sigma.HasValue, "--noise auto finds σ: leave out --sigma, or use --strength.");
        return (kind, sigma) switch
        {
            _ when gain.HasValue => new PoissonGaussianNoise(gain.Value, offset ?? 0, sigma ?? 0),
            ("rician", { } known) => new RicianNoise(known),
            (_, { } known) => new GaussianNoise(known),
            ("gaussian", _) => UnknownNoise.Gaussian,
            ("poisson-gaussian", _) => UnknownNoise.PoissonGaussian,
            ("rician", _) => UnknownNoise.Rician,
            _ => null,
        };
    }
}
