using System.CommandLine;
using Composite.Core;

namespace Composite.Cli;

/// <summary>The options that describe the noise.</summary>
internal static class NoiseFlags
{
    public static void AddTo(Command command)
    {
        command.Value("--noise", "gaussian|poisson-gaussian", "The kind of noise to estimate; gaussian if absent.");
        command.Value(
            "--sigma",
            "S",
            "The noise's standard deviation in the data's units; estimated if absent. With --gain, the read noise."
        );
        command.Value("--sigma-map", "FILE", "A standard deviation for each cell.");
        command.Value("--gain", "G", "Poisson-Gaussian noise: what one count adds to a value.");
        command.Value("--offset", "O", "With --gain: the value of no counts; 0 if absent.");
    }

    public static Estimator Apply(ParseResult line, Estimator estimator) => estimator with { Noise = Choose(line) };

    private static NoiseModel? Choose(ParseResult line)
    {
        double? sigma = line.Number("--sigma"),
            gain = line.Number("--gain"),
            offset = line.Number("--offset");
        int? kind = line.Choice("--noise", "gaussian", "poisson-gaussian");
        Flags.Forbid(
            line.Text("--sigma-map") is not null && (sigma.HasValue || gain.HasValue || kind == 1),
            "--sigma-map describes all of the noise: leave out --sigma, --gain and --noise."
        );
        Flags.Forbid(offset.HasValue && gain is null, "--offset needs --gain.");
        Flags.Forbid(gain.HasValue && kind == 0, "--gain describes Poisson-Gaussian noise, but --noise is gaussian.");
        Flags.Forbid(
            kind == 1 && sigma.HasValue && gain is null,
            "With --noise poisson-gaussian, --sigma is the read noise and needs --gain."
        );
        return gain.HasValue ? new PoissonGaussianNoise(gain.Value, offset ?? 0, sigma ?? 0)
            : sigma.HasValue ? new GaussianNoise(sigma.Value)
            : kind == 1 ? UnknownNoise.PoissonGaussian
            : null;
    }
}
