using Composite.Core;
using Composite.IO;
using Composite.IO.Npy;

namespace Composite.Cli;

/// <summary>One run of <c>composite denoise</c>: check the outputs, read, fit, write and print.</summary>
internal sealed class DenoiseJob
{
    public required Input Input { get; init; }

    public required string Output { get; init; }

    public required Answers Answers { get; init; }

    public required string? Direction { get; init; }

    public required string? Report { get; init; }

    public required Estimator Estimator { get; init; }

    public required string? SigmaMap { get; init; }

    public required bool Quiet { get; init; }

    public bool HasFurtherFiles => Answers.Paths.Append(Direction).Append(Report).Any(path => path is not null);

    /// <summary>Takes what each warning starts with.</summary>
    public void Run(string subject = "")
    {
        using var outputs = new Outputs();
        outputs.Probe(Input.Path, Output, Report, [.. Answers.Paths, Direction]);
        var warnings = new List<string>();
        long memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        string summary = MustStream(memory) ? FitByRegion(outputs, warnings, memory) : FitInMemory(outputs, warnings);
        outputs.Commit(warnings.ConvertAll(warning => subject + warning), Quiet ? null : Output + ": " + summary);
    }

    /// <summary>What the summary line says of the noise.</summary>
    private static string DescribeNoise(DatasetFit fit) =>
        (TableFlags.DescribeNoise(fit) ?? $"{fit.Fits[0].Noise}{(fit.Fits.Length > 1 ? " in the first grid" : "")}")
        + NoiseFlags.DescribeRemoved(fit.Estimate.Removed?[0] ?? 0, fit.Fits.Length > 1)
        + Answers.DescribeError(fit.Fits[0].Rmse);

    private bool MustStream(long memory)
    {
        if (
            Estimator is not AdaptiveEstimator
            || !NpyRegions.Suits(Input.Path)
            || Input.Reading.LastAxis is not (null or AxisKind.Space)
            || Input.Time is not null
            || Estimator is not { Stripes: null, Period: null }
        )
        {
            return false;
        }

        using var input = NpyRegions.Open(Input.Path);
        return !input.Header.IsComplex && StreamedFit.IsNeeded(input.Header.Count, memory);
    }

    private string FitByRegion(Outputs outputs, List<string> warnings, long memory)
    {
        if (
            Direction is not null
            || Report is not null
            || Answers.Depth is not null
            || Answers.GoBeyondErrors
            || !Array.TrueForAll([Output, Answers.StandardError, SigmaMap, Input.Mask], path =>
                path is null || NpyRegions.Suits(path)
            )
        )
        {
            throw new ArgumentException(
                $"{Input.Path} must be streamed to fit in {memory >> 20} MB of memory. "
                    + "Then every file must be .npy, there is no --depth, and the only further one is --standard-error."
            );
        }

        Input.Reading.CheckSuits(new NpyFormat(), Input.Path);
        using var input = NpyRegions.Open(Input.Path);
        using var mask = Input.Mask is null ? null : NpyRegions.Open(Input.Mask);
        using var sigmaMap = SigmaMap is null ? null : NpyRegions.Open(SigmaMap);
        using var progress = Quiet ? null : ProgressBar.OnTerminal();
        var fit = new StreamedFit(input, (AdaptiveEstimator)Estimator, memory)
        {
            Spacing = Input.Spacing,
            Mask = mask,
            SigmaMap = sigmaMap,
        };
        var (noise, regions, removed, rmse) = fit.Run(
            outputs.Create(Output),
            Answers.StandardError is { } errors ? outputs.Create(errors) : null,
            warnings,
            progress
        );
        return $"{string.Join(" × ", input.Header.Shape)} cells, streamed in {regions} regions"
            + (Input.Spacing is null ? "; " : $", spacing {string.Join(" × ", Input.Spacing)}; ")
            + (noise?.ToString() ?? "Gaussian noise, σ per cell")
            + NoiseFlags.DescribeRemoved(removed, ofFirst: false)
            + Answers.DescribeError(rmse);
    }

    private string FitInMemory(Outputs outputs, List<string> warnings)
    {
        var data = Input.Read(warnings, Output, needsCells: SigmaMap is not null || Direction is not null);
        var estimator = Input.WithSigmaMap(Estimator, SigmaMap, data, warnings);
        Answers.Check(Input, data, estimator.Fill, warnings);
        if (Direction is not null)
        {
            GridFile.CheckFloats(Direction, data, data.Layout.GridShape.Length);
        }

        DatasetFit fit;
        using (var progress = Quiet ? null : ProgressBar.OnTerminal())
        {
            fit = data.Fit(estimator, progress);
        }

        warnings.AddRange(fit.Warnings.AsSpan());
        Answers.Write(outputs, fit, warnings);
        if (Direction is not null)
        {
            var direction = fit.Direction
                ?? throw new ArgumentException("--direction cannot be written: these data have no direction.");
            outputs.Write(Direction, direction, warnings);
        }

        if (Report is not null)
        {
            outputs.Create(Report).Write(stream => ReportPage.Write(stream, this, data, fit, warnings));
        }

        var first = fit.Fits[0];
        return $"{data}; {DescribeNoise(fit)}"
            + (
                first.Selection?.Lambda is { } lambda
                    ? $"; λ = {lambda:G4}, {first.Selection.Labels.Length} directions"
                    : ""
            );
    }
}
